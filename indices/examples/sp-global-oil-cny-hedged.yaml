# yaml-language-server: $schema=../definition.schema.json
# Needs one-month forwards in the fx feed, between CNY and each currency of the basket.
id: sp-global-oil-cny-hedged
name: S&P Global Oil, total return, hedged monthly into CNY
base: { date: 2000-08-31, value: 1000 }
derivedFrom: { index: sp-global-oil, currency: CNY, return: TR }
hedge: { ratio: 100% }
