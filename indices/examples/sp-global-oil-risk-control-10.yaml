# yaml-language-server: $schema=../definition.schema.json
# Needs SOFR in the rates feed, which begins in April 2018. The base date must be the underlying's day 62 or later.
id: sp-global-oil-risk-control-10
name: S&P Global Oil, total return, 10% risk control
base: { date: 2018-07-02, value: 1000 }
derivedFrom: { index: sp-global-oil, currency: USD, return: TR }
riskControl: { target: 10%, cap: 150%, rate: SOFR }
