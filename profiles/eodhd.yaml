# EODHD's end-of-day prices, for one security or a whole exchange. Close is as traded.
feed: prices
match: [Date, Open, High, Low, Close, Adjusted_close, Volume]
columns: { close: Close, adjusted_close: Adjusted_close }
