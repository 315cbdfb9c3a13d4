# yaml-language-server: $schema=definition.schema.json
id: snetwork-us-esg
name: Thomson Reuters/S-Network US Large Cap ESG Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-us
tickers: { PR_USD: TRESGUS, TR_USD: TRESGUSTR }
values:
  rating: { from: esg_rating }
