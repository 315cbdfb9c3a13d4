# yaml-language-server: $schema=definition.schema.json
id: snetwork-europe-governance
name: Thomson Reuters/S-Network Europe Governance Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-europe
tickers: { PR_USD: TRCGVEU, TR_USD: TRCGVEUT }
values:
  rating: { from: governance_rating }
