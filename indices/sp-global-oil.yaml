# yaml-language-server: $schema=definition.schema.json
# Comments name the sections of the provider's guide.
id: sp-global-oil
name: S&P Global Oil Index
base: { date: 2000-08-31, value: 1000 }           # Base Date
currencies: [USD, CNY]                            # Currency, Currency Hedged, and Risk Control Indices
returns: [PR, TR, NTR]                            # Calculation Return Types
tickers:                                          # Tickers
  PR_USD: SPGOGUP
  TR_USD: SPGOGUT
  NTR_USD: SPGOGUN
  PR_CNY: SPGOGCP
  TR_CNY: SPGOGCT
  NTR_CNY: SPGOGCN
calendar: { exchange: constituents, alsoOpen: [FX] }   # Holiday Schedule
fixing: london-close                              # Pricing
actions: { spinOffs: oneDay }                     # Corporate Actions

publication:
  cutoff: { time: "20:00", timeZone: America/New_York, then: wait }

# Real-Time Calculation. The guide gives no hours: these run from Tokyo's morning to New York's close.
intraday: { series: [NTR_USD], from: "19:00", to: "16:00", timeZone: America/New_York }

schedule:                                         # Rebalancing
  months: [Aug]
  selection: last business day of July
  weighting: pricing
  pricing: 7 business days before effective       # Pro-forma files
  effective: last business day

selection:
  - name: Global BMI                              # Index Eligibility
    require: { bmi: true }

  - name: Sub-industry                            # Index Eligibility
    require:
      gics:
        - "10101010"                              # drilling
        - "10101020"                              # equipment and services
        - "10102010"                              # integrated
        - "10102020"                              # exploration and production
        - "10102030"                              # refining and marketing
        - "10102040"                              # storage and transportation

  - name: Developed market exchange               # Listing Venues
    require:
      exchangeCountry: [AT, AU, BE, CA, CH, DE, DK, ES, FI, FR, GB, HK, IE, IL, IT, JP, KR, LU, NL, "NO", NZ, PT, SE, SG, US]

  - name: Liquidity                               # Liquidity
    require:
      meanTradedValue(3 months): { above: 5m, members: 3m }

  - name: Most liquid share class                 # Share Classes
    onePer: company
    by: meanTradedValue(3 months)

  - name: Largest                                 # Constituent Selection
    top: 120
    by: marketCap
    buffer: { enter: 96, stay: 144 }

weighting:                                        # Constituent Weightings
  by: marketCap
  limits:
    - name: Single cap
      cap: 10%
