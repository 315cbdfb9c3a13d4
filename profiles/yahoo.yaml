# Yahoo Finance's download, and yfinance with auto_adjust=False. Close is restated for splits, and Adj Close for dividends too.
feed: prices
match: [Date, Open, High, Low, Close, Adj Close, Volume]
matchExactly: true
adjusted: splits
