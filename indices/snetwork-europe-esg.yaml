# yaml-language-server: $schema=definition.schema.json
id: snetwork-europe-esg
name: Thomson Reuters/S-Network Europe ESG Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-europe
tickers: { PR_USD: TRESGEU, TR_USD: TRESGEUT }
values:
  rating: { from: esg_rating }
