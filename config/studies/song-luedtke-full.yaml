description: >-
  Song and Luedtke (2013), Sect. 4.3: all nodes of five SNDlib networks must stay connected in 95% of the scenarios.
  The authors' samples and costs are not published: the failures are drawn anew by their recipe, and a link costs
  what its first module does. The mean failure probability that they state gives easier instances than theirs, so each
  network is also solved at the one that fits their Table 6.

limits: {seconds: 14400, memory_mb: 2900}

experiments:
  full:
    problem: chance-constrained
    networks:
      - {sndlib: atlanta, labels: {vertices: 15, edges: 22}}
      - {sndlib: di-yuan, labels: {vertices: 11, edges: 42}}
      - {sndlib: ta1, labels: {vertices: 24, edges: 55}}
      - {sndlib: cost266, labels: {vertices: 37, edges: 57}}
      - {sndlib: pioro40, labels: {vertices: 40, edges: 89}}
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 500, 1000]
      replicate: [0, 1, 2, 3, 4]
    methods: &methods [benders, benders-plus, prob-cut, auto]
  # benchmarks/fit_failure_rates.py finds these rates, on other replicates.
  fitted:
    problem: chance-constrained
    networks:
      - {sndlib: atlanta, fields: {mean_failure: 0.04}}
      - {sndlib: di-yuan, fields: {mean_failure: 0.08}}
      - {sndlib: ta1, fields: {mean_failure: 0.07}}
      - {sndlib: cost266, fields: {mean_failure: 0.025}}
      - {sndlib: pioro40, fields: {mean_failure: 0.025}}
    recipe: song-luedtke
    parameters: {risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 500, 1000]
      replicate: [0, 1, 2, 3, 4]
    methods: *methods

published:
  table6: song-luedtke-table6.csv
  table7: song-luedtke-table7.csv

tables:
  table6:
    title: The networks, and the average number of scenarios that dominance excludes
    experiments: full
    published: table6
    rows: network
    columns: {by: scenarios, label: "|N|"}
    values:
      - {label: "|V|", of: vertices, format: .0f, columns: []}
      - {label: "|E|", of: edges, format: .0f, columns: []}
      - {label: "|I|", of: implied_weight, format: .1f, paper: implied}
    notes: >-
      Equal scenarios count separately. As a rule I holds every scenario in which nothing fails, and at the stated mean
      failure probability of 0.01 those alone outnumber the paper's figures.
  table6-fitted:
    title: The average number of scenarios that dominance excludes, at the stated and at the fitted rate
    published: table6
    rows: network
    columns: {by: scenarios, label: "|N|"}
    values:
      - {label: Fitted λ, of: mean_failure, stat: max, format: .3f, columns: []}
      - {label: Stated, of: implied_weight, where: {mean_failure: 0.01}, format: .1f}
      - {label: Fitted, of: implied_weight, where: {mean_failure: {other_than: 0.01}}, format: .1f, paper: implied}
    notes: On atlanta, I stays above the paper's at every rate at which all samples are feasible.
  table7: &table7
    title: Average time, nodes and root gap of each method, at the stated rate
    experiments: full
    published: table7
    rows: [network, {by: scenarios, label: "|N|"}]
    columns: method
    values:
      - {label: "#", where: {solved: true}}
      - {label: AvgT, of: time, format: .2f, bold: min, paper: time}
      - {label: AvgN, of: nodes, format: ",.1f", paper: nodes}
      - {label: AvgR, of: root_gap, format: .1%, paper: root_gap}
    notes:
      - A run that is not solved counts with its time limit and the nodes that it reached.
      - Where auto settles a small network by enumeration, it has no nodes and no root gap.
  table7-fitted:
    <<: *table7
    title: Average time, nodes and root gap of each method, at the fitted rates
    experiments: fitted
