# Nasdaq.com's historical quotes.
feed: prices
match: [Date, Close/Last, Open, High, Low]
columns: { close: Close/Last }
usualDateOrder: MDY
adjusted: splits
