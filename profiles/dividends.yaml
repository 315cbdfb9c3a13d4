# One security's dividends, from Yahoo Finance or EODHD.
feed: actions
match: [Date, Dividends]
matchExactly: true
columns: { ex_date: Date, amount: Dividends }
constants: { type: dividend }
note: dividends in this layout are restated for later splits, so they suit closes as traded only since the last split.
