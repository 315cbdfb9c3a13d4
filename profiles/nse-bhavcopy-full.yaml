# The National Stock Exchange of India's sec_bhavdata_full. A symbol recurs in the series of its bonds and block deals.
feed: prices
match: [SYMBOL, SERIES, DATE1, CLOSE_PRICE, TTL_TRD_QNTY]
columns: { date: DATE1, ticker: SYMBOL, close: CLOSE_PRICE, volume: TTL_TRD_QNTY, traded_value: TURNOVER_LACS }
constants: { currency: INR, exchange: XNSE }
scale: { traded_value: 100000 }
where: { SERIES: [EQ, BE, BZ, SM, ST, SZ, RR, IV] }
