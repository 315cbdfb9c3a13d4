# yaml-language-server: $schema=definition.schema.json
id: snetwork-us
name: S-Network 500 US Large Cap Index
extends: parts/snetwork
tickers: { PR_USD: SN500 }

selection:                                        # IV
  - name: Region
    require: { domicile: US, exchangeCountry: US }

  - name: Primary listing
    require: { primary_listing: true }

  - name: Ordinary company
    require: { type: [common, reit] }

  - name: Largest
    top: 500
    by: marketCap
