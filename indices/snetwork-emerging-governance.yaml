# yaml-language-server: $schema=definition.schema.json
id: snetwork-emerging-governance
name: Thomson Reuters/S-Network Emerging Markets Governance Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-emerging
tickers: { PR_USD: TRCGVEX, TR_USD: TRCGVEXT }
values:
  rating: { from: governance_rating }
