# Stooq's download for one security.
feed: prices
match: [Date, Open, High, Low, Close, Volume]
matchExactly: true
adjusted: all
