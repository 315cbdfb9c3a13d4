# yaml-language-server: $schema=definition.schema.json
id: snetwork-developed-esg
name: Thomson Reuters/S-Network Developed Markets (ex-US) ESG Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-developed
tickers: { PR_USD: TRESGDX, TR_USD: TRESGDXTR }
values:
  rating: { from: esg_rating }
