# The same exchange's daily bhavcopy, with its older and its newer headings.
feed: prices
match: [SYMBOL|TckrSymb, SERIES|SctySrs, TIMESTAMP|TradDt, CLOSE|ClsPric, TOTTRDQTY|TtlTradgVol]
columns:
  date: [TIMESTAMP, TradDt]
  ticker: [SYMBOL, TckrSymb]
  close: [CLOSE, ClsPric]
  volume: [TOTTRDQTY, TtlTradgVol]
  traded_value: [TOTTRDVAL, TtlTrfVal]
constants: { currency: INR, exchange: XNSE }
where:
  SERIES: [EQ, BE, BZ, SM, ST, SZ, RR, IV]
  SctySrs: [EQ, BE, BZ, SM, ST, SZ, RR, IV]
