# Sharadar's ACTIONS table. Its other events do not carry the terms that an index needs.
feed: actions
match: [date, action, ticker, value, contraticker]
columns: { ex_date: date, type: action, amount: value, ratio: value }
where: { action: [split, dividend] }
note: only splits and dividends were taken, and Sharadar restates dividends for later splits. Deliver mergers, delistings and spin-offs in the clean form.
