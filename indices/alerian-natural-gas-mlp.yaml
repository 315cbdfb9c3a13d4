# yaml-language-server: $schema=definition.schema.json
# Comments name the sections of the provider's guide, version 11.2.3.
id: alerian-natural-gas-mlp
name: Alerian Natural Gas MLP Index
extends: parts/quarterly                          # Index Rebalancings
base: { date: 1999-12-31, value: 100 }            # Base Date
currencies: [USD]
returns: [PR, TR]
tickers: { PR_USD: ANGI, TR_USD: ANGIX }          # Introduction
calendar: XNYS                                    # Holiday Schedule

actions:
  specialDividends: asRegular                     # Treatment of Distributions
  rights: keepWeight
  spinOffs: oneDay

publication:
  cutoff: { time: "20:00", timeZone: America/New_York, then: wait }

intraday: { series: [PR_USD], from: "09:30", to: "16:00", timeZone: America/New_York }

schedule:
  announcement: second Friday                     # Announcements

selection:                                        # Constituent Criteria
  - name: Partnership or LLC
    require: { type: [mlp, llc] }

  - name: Gas midstream cash flow
    require:
      gas_midstream_share: { above: 50% }

  - name: Primary limited partner interest
    require: { primary_lp_interest: true }

  - name: Distributions in both trailing quarters
    require:
      dividends(3 months): { atLeast: 1 }
      dividends(months 4 to 6): { atLeast: 1 }

  - name: Liquidity
    require:
      medianTradedValue(6 months): { atLeast: 5m, members: 2.5m }

  - name: No merger agreement
    when: { member: false }
    require:
      merger_agreement: { isNot: true, ifMissing: pass }

weighting:                                        # Index Rebalancings
  by: equal
