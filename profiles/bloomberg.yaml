# A Bloomberg Data License reply whose rows have a date: from gethistory, or from getdata with a date field.
feed: prices
match: [SECURITIES, ERROR CODE, PX_OFFICIAL_CLOSE|PX_LAST, DATE|PX_CLOSE_DT|LAST_UPDATE_DT]
columns:
  date: [DATE, LAST_UPDATE_DT, PX_CLOSE_DT]
  ticker: SECURITIES
  isin: ID_ISIN
  cusip: ID_CUSIP
  sedol: ID_SEDOL1
  figi: ID_BB_GLOBAL
  close: [PX_OFFICIAL_CLOSE, PX_LAST]
  volume: PX_VOLUME
  currency: [CRNCY, QUOTED_CRNCY]
usualDateOrder: MDY
