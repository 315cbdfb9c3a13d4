# yaml-language-server: $schema=definition.schema.json
id: snetwork-us-environmental
name: Thomson Reuters/S-Network US Large Cap Environmental Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-us
tickers: { PR_USD: TRENVUS, TR_USD: TRENVUSTR }
values:
  rating: { from: environmental_rating }
