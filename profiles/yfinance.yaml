# yfinance's history(), which by default restates Close for splits and dividends.
feed: prices
match: [Date, Open, High, Low, Close, Dividends, Stock Splits]
adjusted: all
