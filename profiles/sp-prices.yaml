# The closes in an S&P constituent file, when it is delivered under a prices name or folder. Deliver the close file, not the adjusted one.
feed: prices
path: prices*
match: [INDEX CODE, EFFECTIVE DATE, LOCAL PRICE]
columns: { date: EFFECTIVE DATE, close: LOCAL PRICE, currency: CURRENCY CODE, exchange: MIC, dividend: [] }
trailer: 'LINE COUNT:'
