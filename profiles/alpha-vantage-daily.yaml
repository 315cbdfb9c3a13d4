# TIME_SERIES_DAILY, whose close is as traded.
feed: prices
match: [timestamp, open, high, low, close, volume]
columns: { date: timestamp, close: close }
