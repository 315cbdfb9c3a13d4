# A Bloomberg Data License getdata reply with no date field.
feed: prices
match: [SECURITIES, ERROR CODE, PX_OFFICIAL_CLOSE|PX_LAST]
columns:
  ticker: SECURITIES
  isin: ID_ISIN
  cusip: ID_CUSIP
  sedol: ID_SEDOL1
  figi: ID_BB_GLOBAL
  close: [PX_OFFICIAL_CLOSE, PX_LAST]
  volume: PX_VOLUME
  currency: [CRNCY, QUOTED_CRNCY]
fromTitle: { date: 'RUNDATE=(\d+)' }
note: the rows have no date, so they are dated by RUNDATE. Request LAST_UPDATE_DT to have each close under its own day.
