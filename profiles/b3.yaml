# The theoretical portfolio of a B3 index, in Portuguese.
feed: compositions
match: [Código, Qtde. Teórica, Part. (%)]
columns: { ticker: Código, shares: Qtde. Teórica, weight: Part. (%) }
constants: { exchange: BVMF }
dateOrder: DMY
fromTitle: { date: '(\d\d/\d\d/\d+)', index: '^(\w+) - ' }
footers: [Quantidade Teórica Total, Redutor]
