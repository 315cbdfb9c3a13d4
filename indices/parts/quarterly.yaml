# yaml-language-server: $schema=../definition.schema.json
# A review every quarter, effective after the close of the third Friday. A holiday moves a date to the business day before.
schedule:
  months: [Mar, Jun, Sep, Dec]
  selection: last business day of the previous month
  weighting: pricing
  pricing: Thursday before the second Friday
  effective: third Friday
