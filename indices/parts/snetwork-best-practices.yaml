# yaml-language-server: $schema=../definition.schema.json
# The rules of the sixteen S-Network children. Each adds its parent, and the column that its rating comes from.
extends: parts/snetwork

actions:
  mergers: replaceFromParent                      # XV (iv), (v)

schedule:
  reconstitutions: [Dec]                          # X
  announcement: Tuesday after the first Friday    # XI (iii)

values:
  rating:
    asOf: last business day of November           # V, VII, IX

selection:                                        # V, VII, IX
  - name: In the parent on the snapshot date
    require: { parentMember: true }

  - name: Rated
    require:
      rating: { hasValue: true }

  - name: Best-rated half of each sector
    at: reconstitution
    top: 50%
    of: universe
    within: trbc_sector
    by: [rating, floatCap]

  - name: Members, and replacements up to half    # X, Additions and Deletions
    at: rebalance
    top: 50%
    of: universe
    within: trbc_sector
    by: [rating, floatCap]
    keepMembers: true

weighting:                                        # V, VII, IX
  by: { floatCap: 50%, rating: 50% }
  within: trbc_sector
  groupWeights: parent
