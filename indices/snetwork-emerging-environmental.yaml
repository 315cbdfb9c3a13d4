# yaml-language-server: $schema=definition.schema.json
id: snetwork-emerging-environmental
name: Thomson Reuters/S-Network Emerging Markets Environmental Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-emerging
tickers: { PR_USD: TRENVEX, TR_USD: TRENVEXT }
values:
  rating: { from: environmental_rating }
