# Any FRED series under a rates name or folder. FRED gives interest rates in percent.
feed: rates
path: rates*
match: [observation_date]
across: name
scale: { rate: 0.01 }
