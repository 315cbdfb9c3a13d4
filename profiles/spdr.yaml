# A SPDR fund's holdings. The index is the fund's ticker.
feed: compositions
match: [Name, Ticker, Identifier, Weight, Shares Held]
columns: { security: [], ticker: Ticker, cusip: Identifier, shares: Shares Held, weight: Weight }
scale: { weight: 0.01 }
fromTitle: { date: 'As of (.+)', index: 'Ticker Symbol: (\S+)' }
except: { Ticker: ['-', CASH_USD] }
