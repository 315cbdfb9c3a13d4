# One security's splits, from Yahoo Finance (4:1) or EODHD (4.000000/1.000000).
feed: actions
match: [Date, Stock Splits|Split]
matchExactly: true
columns: { ex_date: Date, ratio: [Stock Splits, Split] }
constants: { type: split }
note: splits suit closes as traded. With closes that are back-adjusted, such as Yahoo's, they would count twice.
