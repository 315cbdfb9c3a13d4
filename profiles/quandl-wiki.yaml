# Quandl's WIKI prices, for one security or all. Close is as traded.
feed: prices
match: [Date, Close, Ex-Dividend, Split Ratio, Adj. Close]
columns: { close: Close, dividend: Ex-Dividend, split: Split Ratio }
