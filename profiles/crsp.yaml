# CRSP's daily stock file, with its older and its newer headings. Its distributions mix cash, stock and spin-offs, and are not read.
feed: prices
match: [PERMNO, date|DlyCalDt, PRC|DlyPrc]
columns: { date: [date, DlyCalDt], security: PERMNO, close: [PRC, DlyPrc], volume: [VOL, DlyVol] }
negativeIsMidpoint: true
