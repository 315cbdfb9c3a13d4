# yaml-language-server: $schema=../definition.schema.json
# The 50 highest yields, weighted by yield. The buffer keeps a member until it falls below rank 65.
id: dividend-50
name: High dividend 50
base: { date: 2021-06-18, value: 1000 }
returns: [PR, TR, NTR]
calendar: constituents

schedule:
  months: [Jun, Dec]
  selection: last business day of the previous month
  pricing: 5 business days before effective
  effective: third Friday

values:
  yield: dividendYield(12 months)

selection:
  - name: Size
    require:
      floatCap: { atLeast: 1bn, members: 750m }

  - name: Pays a dividend
    require:
      yield: { above: 0, atMost: 20% }

  - name: Highest yields
    top: 50
    by: [yield, floatCap]
    buffer: { enter: 35, stay: 65 }

weighting:
  by: yield
  limits:
    - name: Single cap
      cap: 5%
