# yaml-language-server: $schema=../definition.schema.json
# What the S-Network parents and their children share. Section numbers are those of the provider's guide of June 2017.
extends: parts/quarterly                          # V, X
base: { date: 2007-12-31, value: 1000 }           # III
currencies: [USD, EUR]                            # XIII
returns: [PR, TR, NTR]                            # III
calendar: XNYS                                    # XIV
precision: { level: 2, divisor: 0, actions: 7 }   # XVI (v)

actions:
  dividends: divisor                              # XVI (ii)
  spinOffs: cutParent                             # XVI (iv)
  conversionDelay: 5                              # XV (vi)

publication:
  restateWithin: 5                                # XVII
  cutoff: { time: "20:00", timeZone: America/New_York, then: wait }

intraday:                                         # XIII, XIV
  series: [PR_USD, PR_EUR]
  from: "19:00"
  to: "16:30"
  timeZone: America/New_York
  everySeconds: 15

weighting:
  by: floatCap                                    # IV, VI, VIII
  basketWorth: floatCap                           # large enough for a divisor in whole numbers
