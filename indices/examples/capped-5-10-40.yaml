# yaml-language-server: $schema=../definition.schema.json
# The 60 largest US companies under the 5/10/40 rule, with no sector above a quarter.
id: capped-5-10-40
name: US 60, capped 5/10/40
extends: parts/quarterly
base: { date: 2020-12-18, value: 1000 }
returns: [PR, TR]

selection:
  - name: US ordinary shares
    require: { exchangeCountry: US, type: common }

  - name: Has a sector
    require:
      trbc_sector: { hasValue: true }

  - name: Most liquid share class
    onePer: company
    by: meanTradedValue(3 months)

  - name: Largest
    top: 60
    by: floatCap

weighting:
  by: floatCap
  limits:
    - name: Sector cap
      groupCap: 25%
      per: trbc_sector

    - name: Single cap
      cap: 10%

    - name: Aggregate cap
      aggregateCap: 40%
      weightsAbove: 5%
