# yaml-language-server: $schema=definition.schema.json
# Section numbers are those of the provider's guide, version 1.0.
id: factset-natural-gas
name: FactSet Natural Gas Index
base: { date: 2007-02-28, value: 842.97 }         # 1.2
liveFrom: 2017-02-10                              # 1.4
currencies: [USD]                                 # 1.1
returns: [PR, TR]
calendar: constituents                            # 1.3
fixing: new-york-1630                             # 2.2
precision: { level: 15, divisor: 15 }             # 4.1
actions: { spinOffs: keep }                       # 3.3

publication:
  restateWithin: 5                                # 4.2
  cutoff: { time: "20:00", timeZone: America/New_York, then: wait }

schedule:                                         # 1.5
  months: [Feb, May, Aug, Nov]
  reconstitutions: [Feb]
  selection: second Friday
  weighting: selection
  pricing: effective
  announcement: 2 business days before effective  # 1.1
  effective: { day: last weekday, ifHoliday: next }

selection:                                        # 2.1
  - name: Exchange                                # rule 1
    require: { exchange: [XNYS, XNAS, XTSE] }

  - name: Common stock                            # rule 2
    require: { type: common }

  - name: Size                                    # rule 3
    require:
      floatCap: { atLeast: 100m, members: 75m }

  - name: Liquidity                               # rule 3
    require:
      meanTradedValue(3 months): { atLeast: 1m, members: 0.75m }

  - name: Seasoning                               # rule 4
    when: { member: false }
    require:
      listed: { onOrBefore: 3 months before effective }

  - name: Only new listings join at a rebalance   # 1.5
    at: rebalance
    when: { member: false }
    require:
      listed: { after: 12 months before effective }

  - name: Industry                                # rule 5
    require:
      rbics:
        - Americas Natural Gas Utilities
        - Australia Fossil Fuel Exploration/Production
        - Canada National Fossil Fuel Exploration/Production
        - Canada Oil Sands Exploration/Production
        - Canada Other Fossil Fuel Exploration/Production
        - China Fossil Fuel Exploration/Production
        - CNG and LNG Distributors
        - Diverse Oil and Gas Field Equipment Manufacturing
        - Eastern Region Fossil Fuel Exploration/Production
        - General Oil and Gas Operations Support Activities
        - Gulf Coast Fossil Fuel Exploration/Production
        - Gulf of Mexico Fossil Fuel Exploration/Production
        - International Natural Gas Pipeline and Storage
        - Latin America Fossil Fuel Exploration/Production
        - LNG (Liquid Natural Gas) Transportation
        - LPG, Propane and Other Distributors
        - MENA Fossil Fuel Exploration/Production
        - Mid-Continent Fossil Fuel Exploration/Production
        - Multinational Fossil Fuel Exploration/Production
        - Multi-Type Support for Oil and Gas Operations
        - Natural Gas Compression Equipment
        - North Sea Fossil Fuel Exploration/Production
        - Offshore Oil and Gas Well Drilling
        - Oil and Gas Drilling Equipment
        - Oil and Gas Engineering and Construction
        - Oil and Gas Geophysical Equipment
        - Oil and Gas Geophysical Services
        - Oil and Gas Hydraulic Fracturing Services
        - Oil and Gas Transportation
        - Oil and Gas Well Servicing
        - Oil and Gas Wellhead and Pressure Control Products
        - Onshore and Offshore Oil and Gas Well Drilling
        - Onshore Oil and Gas Well Drilling
        - Other Asia Fossil Fuel Exploration/Production
        - Other Europe Fossil Fuel Exploration/Production
        - Other Oil and Gas Support Activities
        - Other Petroleum Products
        - Other Pipeline and Energy Storage Services
        - Other U.S. South Fossil Fuel Exploration/Production
        - Other U.S. Western Oil/Gas Exploration/Production
        - Pan-Americas Fossil Fuel Exploration/Production
        - Pan-Europe Fossil Fuel Exploration/Production
        - Pan-U.S. Fossil Fuel Exploration/Production
        - Permian Basin Fossil Fuel Exploration/Production
        - Petroleum Liquid Pipeline and Storage
        - Propane and LPG Marketing and Distribution
        - Refined Petroleum Liquid Pipeline and Storage
        - Russia/CIS/FSU Fossil Fuel Exploration/Production
        - Sub-Saharan Fossil Fuel Exploration/Production
        - United States Midwest Natural Gas Utilities
        - United States Natural Gas Utilities
        - United States Northeast Natural Gas Utilities
        - United States South Natural Gas Utilities
        - United States West Natural Gas Utilities
        - U.S. and Canada Natural Gas Pipeline and Storage
        - U.S. Rockies Fossil Fuel Exploration/Production

  - name: Gas share of producers                  # rule 6
    when:
      rbics: { contains: Exploration/Production }
    require:
      any:
        - gas_reserves_share: { atLeast: 40% }
        - gas_production_share: { atLeast: 40% }

  - name: Most liquid share class                 # rule 7
    onePer: company
    by: meanTradedValue(3 months)

weighting:                                        # 2.1, rule 8
  by: floatCap
  limits:
    - name: Single cap
      cap: 22.5%

    - name: Aggregate cap
      aggregateCap: 45%
      weightsAtLeast: 5%
      others: 4.5%

    - name: Utilities floor
      groupFloor: 10%
      where:
        rbics: { contains: Natural Gas Utilities }
      overrides: true                             # the guide applies it last
      ifImpossible: skip
  basketWorth: level                              # 2.3
