# The European Central Bank's reference rates, for one day or all: units of each currency for one euro.
feed: fx
match: [Date, USD, JPY, CZK, DKK, GBP, HUF]
across: quote
constants: { base: EUR }
