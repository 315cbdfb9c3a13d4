# An iShares fund's holdings. The index is named after the file: IVV_holdings.csv is ivv.
feed: compositions
match: [Ticker|Issuer Ticker, Asset Class, Market Value, Weight (%)]
columns: { date: [], ticker: [Ticker, Issuer Ticker], shares: [Shares, Quantity, Nominal], weight: Weight (%) }
fromTitle: { date: 'Holdings as of (.+)' }
where: { Asset Class: Equity }
except: { Ticker: ['-', '--'] }
