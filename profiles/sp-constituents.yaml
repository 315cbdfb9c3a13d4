# S&P Dow Jones Indices' tab-separated constituent files.
feed: compositions
match: [INDEX CODE, EFFECTIVE DATE, INDEX SHARES|INDEX WEIGHT]
columns: { date: EFFECTIVE DATE, index: INDEX CODE, shares: INDEX SHARES, weight: INDEX WEIGHT, exchange: MIC }
trailer: 'LINE COUNT:'
