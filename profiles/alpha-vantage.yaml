# TIME_SERIES_DAILY_ADJUSTED, whose close is as traded.
feed: prices
match: [timestamp, open, high, low, close, adjusted_close, dividend_amount, split_coefficient]
columns: { date: timestamp, close: close, dividend: dividend_amount, split: split_coefficient }
