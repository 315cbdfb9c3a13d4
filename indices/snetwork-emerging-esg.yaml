# yaml-language-server: $schema=definition.schema.json
id: snetwork-emerging-esg
name: Thomson Reuters/S-Network Emerging Markets ESG Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-emerging
tickers: { PR_USD: TRESGEX, TR_USD: TRESGEXT }
values:
  rating: { from: esg_rating }
