# yaml-language-server: $schema=definition.schema.json
id: snetwork-developed-governance
name: Thomson Reuters/S-Network Developed Markets (ex-US) Governance Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-developed
tickers: { PR_USD: TRCGVDX, TR_USD: TRCGVDXTR }
values:
  rating: { from: governance_rating }
