# Sharadar's SEP and SFP tables. Only closeunadj is as traded: close, volume and dividends are restated for splits.
feed: prices
match: [ticker, date, close, closeunadj]
columns: { close: closeunadj, split_adjusted_close: close }
