# yaml-language-server: $schema=definition.schema.json
id: snetwork-developed-environmental
name: Thomson Reuters/S-Network Developed Markets (ex-US) Environmental Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-developed
tickers: { PR_USD: TRENVDX, TR_USD: TRENVDXTR }
values:
  rating: { from: environmental_rating }
