# yaml-language-server: $schema=definition.schema.json
id: snetwork-us-social
name: Thomson Reuters/S-Network US Large Cap Social Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-us
tickers: { PR_USD: TRSCUS, TR_USD: TRSCUSTR }
values:
  rating: { from: social_rating }
