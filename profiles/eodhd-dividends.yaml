# EODHD's dividends as JSON, which has the amount as paid.
feed: actions
match: [date, declarationDate, value, unadjustedValue]
columns: { ex_date: date, amount: unadjustedValue, declared: declarationDate }
constants: { type: dividend }
