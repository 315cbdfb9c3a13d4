# Tiingo's end-of-day prices, whose close is as traded.
feed: prices
match: [date, close, adjClose, divCash, splitFactor]
columns: { close: close, dividend: divCash, split: splitFactor }
