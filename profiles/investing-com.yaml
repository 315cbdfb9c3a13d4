# Investing.com's historical data. Its editions outside the US put the day first.
feed: prices
match: [Date, Price, Open, High, Low, Change %]
columns: { close: Price, volume: Vol. }
usualDateOrder: MDY
adjusted: splits
