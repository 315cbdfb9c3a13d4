# yaml-language-server: $schema=definition.schema.json
id: snetwork-us-governance
name: Thomson Reuters/S-Network US Large Cap Governance Best Practices Index
extends: parts/snetwork-best-practices
parent: snetwork-us
tickers: { PR_USD: TRCGVUS, TR_USD: TRCGVUSTR }
values:
  rating: { from: governance_rating }
