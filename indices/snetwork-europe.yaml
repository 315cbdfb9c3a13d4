# yaml-language-server: $schema=definition.schema.json
id: snetwork-europe
name: S-Network Europe 500 Large Cap Index
extends: parts/snetwork
tickers: { PR_USD: SNE500 }

selection:                                        # VIII
  - name: Region
    require:
      domicile: &region [AT, BE, CH, CZ, DE, DK, ES, FI, FR, GB, GR, HU, IE, IT, LU, NL, "NO", PL, PT, SE]
      exchangeCountry: *region

  - name: Primary listing
    require: { primary_listing: true }

  - name: Ordinary company
    require: { type: [common, reit] }

  - name: Largest
    top: 500
    by: marketCap
