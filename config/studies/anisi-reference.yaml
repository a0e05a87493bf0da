extends: anisi
description: >-
  Anisi and Salehi Fathabadi (2015): Benders decomposition for a flow that survives partial failures. The paper's
  networks are not public, so these are drawn as its Sect. 4 describes, with a quarter of the arcs failing in each
  scenario unless a table says otherwise. The tables that compare times allow a run 30 seconds.
experiments:
  table1: {limits: {seconds: 30}}
  shares: {limits: {seconds: 30}}
tables:
  speedups:
    title: auto against the fastest of the other four methods on each instance
    experiments: table1
    rows: {by: nodes, total: All}
    values:
      - {label: Networks, where: {method: auto}}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders, benders-fmin, benders-fmin in one tree, compact]}
        partners: min
        compare: speedup
        format: .1f
