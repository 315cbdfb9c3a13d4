# yaml-language-server: $schema=definition.schema.json
id: snetwork-developed-social
name: Thomson Reuters/S-Network Developed Markets (ex-US) Social Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-developed
tickers: { PR_USD: TRSCDX, TR_USD: TRSCDXTR }
values:
  rating: { from: social_rating }
