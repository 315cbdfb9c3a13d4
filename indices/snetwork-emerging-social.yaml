# yaml-language-server: $schema=definition.schema.json
id: snetwork-emerging-social
name: Thomson Reuters/S-Network Emerging Markets Social Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-emerging
tickers: { PR_USD: TRSCEX, TR_USD: TRSCEXT }
values:
  rating: { from: social_rating }
