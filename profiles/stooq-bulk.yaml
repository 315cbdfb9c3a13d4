# Stooq's archives, whose headings are in angle brackets.
feed: prices
match: [<TICKER>, <PER>, <DATE>, <CLOSE>, <VOL>]
where: { <PER>: D }
adjusted: all
