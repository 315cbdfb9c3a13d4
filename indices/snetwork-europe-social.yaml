# yaml-language-server: $schema=definition.schema.json
id: snetwork-europe-social
name: Thomson Reuters/S-Network Europe Social Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-europe
tickers: { PR_USD: TRSCEU, TR_USD: TRSCUUT }   # the price ticker as in section I; the other as section XIV prints it
values:
  rating: { from: social_rating }
