# FRED's usual cash rates, wherever they are put.
feed: rates
match: [observation_date|DATE, SOFR|EFFR|DFF|OBFR|DTB3|DTB4WK|DGS1MO|DGS3MO|DGS1|DGS2|DGS10|IUDSOIA|ECBESTRVOLWGTTRMDMNRT]
across: name
scale: { rate: 0.01 }
note: FRED gives interest rates in percent, so these were divided by 100.
