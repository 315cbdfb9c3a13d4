# yaml-language-server: $schema=definition.schema.json
# Comments name the sections of the provider's guide.
id: vettafi-2050-energy-transition
name: VettaFi 2050 Global Energy Transition Index
extends: parts/quarterly                          # Dates
base: { date: 2016-12-16, value: 1000 }           # Index Information
liveFrom: 2023-09-07
currencies: [USD]
returns: [PR, TR, NTR]
tickers: { PR_USD: VGNRGT, TR_USD: VGNRGTT, NTR_USD: VGNRGTR }
calendar: constituents
actions: { spinOffs: cutParent }

publication:
  cutoff: { time: "20:00", timeZone: America/New_York, then: wait }

schedule:
  reconstitutions: [Jun, Dec]                     # Dates

values:
  segment:                                        # Constituent Selection
    from: ice
    groups:
      Clean Energy:
        - "1001020104"                            # Solar Cells
        - "1101010101"                            # Electricity Generation - Renewable
        - "0301010102"                            # Uranium
        - "0303010101"                            # Alternative Fuels
      Fossil Fuels:
        - "0301010101"                            # Thermal Coal
        - "0301020101"                            # Natural Gas Exploration & Production
        - "0301020102"                            # Offshore Oil & Gas Exploration & Production
        - "0301020103"                            # Onshore Oil & Gas Exploration & Production
        - "0301020104"                            # Oil & Gas Exploration & Production
        - "0301030101"                            # Offshore Oil & Gas Drilling
        - "0301030102"                            # Onshore Oil & Gas Drilling
        - "0301030103"                            # Oil & Gas Drilling Equipment
        - "0301030104"                            # E&P Support Services
        - "0301040101"                            # Integrated Oil & Gas
        - "0302010101"                            # Oil & Gas Pipelines & Storage
        - "0302020101"                            # Oil & Gas Refining
        - "0302020102"                            # Oil & Gas Marketing
        - "0302020103"                            # Oil & Gas Refining & Marketing

selection:
  - name: Segment                                 # Constituent Selection
    require:
      segment: { hasValue: true }

  - name: No additions at a rebalance             # Rebalancing
    at: rebalance
    require: { member: true }

  - name: Country of the exchange                 # Universe, Appendix A
    at: reconstitution
    require:
      exchangeCountry:
        [AT, AU, BE, BR, CA, CH, CL, CN, CO, CZ, DE, DK, EG, ES, FI, FR, GB, GR, HK, HU, IE,
         IL, IT, JP, KR, LU, MX, MY, NL, "NO", NZ, PL, PR, PT, QA, SE, SG, TR, TW, US, ZA]

  - name: Open to foreign investors               # Universe
    at: reconstitution
    require:
      open_to_foreigners: { isNot: false, ifMissing: pass }

  - name: Most liquid share class                 # Multiple Share Classes and Dual Listed Companies
    at: reconstitution
    onePer: company
    by: meanTradedValue(3 months)
    memory: 2                                     # a member goes only after three quarters without the lead

  - name: Size                                    # Constituent Selection, as are the next four
    at: reconstitution
    require:
      marketCap: { atLeast: 500m }

  - name: Free float
    at: reconstitution
    require:
      floatFactor: { atLeast: 20% }

  - name: Liquidity
    at: reconstitution
    require:
      meanTradedValue(3 months): { atLeast: 1m }

  - name: Trading history
    at: reconstitution
    require:
      tradingDays(3 months): { atLeast: 22 }

  - name: Largest of each segment
    at: reconstitution
    top: { table: segments }
    within: segment
    by: marketCap

weighting:                                        # Constituent Weightings
  by: floatCap
  within: segment
  groupWeights: { table: segments }
  limits:
    - name: Single cap
      cap: 10%
      of: segment
      ifImpossible: equal

tables:
  segments:                                       # Appendix B: each number is both a count and a weight in percent
    groups: [Clean Energy, Fossil Fuels]
    rows:
      2016-12: [15, 85]
      2017-06: [16, 84]
      2017-12: [18, 82]
      2018-06: [19, 81]
      2018-12: [20, 80]
      2019-06: [21, 79]
      2019-12: [23, 77]
      2020-06: [24, 76]
      2020-12: [25, 75]
      2021-06: [26, 74]
      2021-12: [28, 72]
      2022-06: [29, 71]
      2022-12: [30, 70]
      2023-06: [31, 69]
      2023-12: [33, 67]
      2024-06: [34, 66]
      2024-12: [35, 65]
      2025-06: [36, 64]
      2025-12: [38, 62]
      2026-06: [39, 61]
      2026-12: [40, 60]
      2027-06: [41, 59]
      2027-12: [43, 57]
      2028-06: [44, 56]
      2028-12: [45, 55]
      2029-06: [46, 54]
      2029-12: [48, 52]
      2030-06: [49, 51]
      2030-12: [50, 50]
      2031-06: [51, 49]
      2031-12: [53, 47]
      2032-06: [54, 46]
      2032-12: [55, 45]
      2033-06: [56, 44]
      2033-12: [58, 42]
      2034-06: [59, 41]
      2034-12: [60, 40]
      2035-06: [61, 39]
      2035-12: [63, 37]
      2036-06: [64, 36]
      2036-12: [65, 35]
      2037-06: [66, 34]
      2037-12: [68, 32]
      2038-06: [69, 31]
      2038-12: [70, 30]
      2039-06: [71, 29]
      2039-12: [72, 28]
      2040-06: [74, 26]
      2040-12: [75, 25]
      2041-06: [76, 24]
      2041-12: [77, 23]
      2042-06: [79, 21]
      2042-12: [80, 20]
      2043-06: [81, 19]
      2043-12: [82, 18]
      2044-06: [84, 16]
      2044-12: [85, 15]
      2045-06: [86, 14]
      2045-12: [87, 13]
      2046-06: [89, 11]
      2046-12: [90, 10]
      2047-06: [91, 9]
      2047-12: [92, 8]
      2048-06: [94, 6]
      2048-12: [95, 5]
      2049-06: [96, 4]
      2049-12: [97, 3]
      2050-06: [99, 1]
      2050-12: [100, 0]
