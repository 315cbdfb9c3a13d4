# history(auto_adjust=False). Close and Dividends are both restated for splits, so they agree with each other.
feed: prices
match: [Date, Open, High, Low, Close, Adj Close, Dividends, Stock Splits]
adjusted: splits
