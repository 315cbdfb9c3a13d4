# yaml-language-server: $schema=definition.schema.json
id: snetwork-europe-environmental
name: Thomson Reuters/S-Network Europe Environmental Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-europe
tickers: { PR_USD: TRENVEU, TR_USD: TRENVEUT }
values:
  rating: { from: environmental_rating }
