# A FRED series that is not known to be a rate is read as the closes of a security named after it.
feed: prices
match: [observation_date]
across: ticker
