# yaml-language-server: $schema=definition.schema.json
id: snetwork-emerging
name: S-Network Emerging Markets Index
extends: parts/snetwork

selection:                                        # the guide gives no rules, so the data says who is in
  - name: Emerging markets universe
    require: { sn_emerging: true }
