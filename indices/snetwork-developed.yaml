# yaml-language-server: $schema=definition.schema.json
id: snetwork-developed
name: S-Network Developed Markets (ex-US) Index
extends: parts/snetwork
tickers: { PR_USD: SNDMI }

selection:                                        # VI
  - name: Region
    require:
      domicile: &region [AT, AU, BE, CH, DE, DK, ES, FI, FR, GB, GR, HK, IE, IL, IT, JP, KR, LU, NL, "NO", NZ, PT, SE, SG, TW]
      exchangeCountry: *region

  - name: Primary listing
    require: { primary_listing: true }

  - name: Ordinary company
    require: { type: [common, reit] }

  - name: All but the smallest 1%                 # (v), (vi)
    cover: 99%
    by: marketCap

  - name: 70% of each country                     # (vii)
    cover: 70%
    by: floatCap
    within: domicile
