description: >-
  auto against Song and Luedtke's two best methods for connecting all nodes, on one sample of each of their five SNDlib
  networks: at the failure rates that fit their Table 6, and at the one that they state. Then auto alone,
  on larger instances.
limits: {seconds: 60, memory_mb: 2000}

experiments:
  headline:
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
      scenarios: [100, 500]
      replicate: [0]
    methods: [benders-plus, prob-cut, auto]

  stated:
    problem: chance-constrained
    networks: [{sndlib: atlanta}, {sndlib: di-yuan}, {sndlib: ta1}, {sndlib: cost266}, {sndlib: pioro40}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 500]
      replicate: [0]
    methods: [benders-plus, prob-cut, auto]
    limits: {seconds: 30}

  more-scenarios:
    problem: chance-constrained
    networks: [{sndlib: pioro40}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0}
    vary: {scenarios: [1000, 10000]}
    limits: {seconds: 60}

  more-links:
    problem: chance-constrained
    networks:
      - generator: sparse-graph
        name: 400 nodes, 890 links
        parameters: {nodes: 400, links: 890, terminals: 2, costs: euclidean}
    recipe: song-luedtke
    # As many links fail in a scenario as on pioro40.
    parameters: {mean_failure: 0.001, risk: 0.05, fresh_samples: 0, scenarios: 1000}
    limits: {seconds: 60}

tables:
  headline: &headline
    title: auto against the faster of the paper's methods on each instance, at the fitted rates
    experiments: headline
    rows: [{by: network, total: All}, scenarios]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .2f, columns: method}
      - {label: Bound below best, of: bound_gap, columns: method}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .1f
      - {label: Longest of auto, of: time, where: {method: auto}, stat: max, format: .1f}
  stated: {<<: *headline, title: The same at the stated rate, experiments: stated}
  growth:
    title: auto at the stated rate with ten times the scenarios, and with ten times the links
    experiments: [more-scenarios, more-links]
    rows: [network, {by: scenarios, label: "|N|"}]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Mean time (s), of: time, format: .1f}
      - {label: Longest (s), of: time, stat: max, format: .1f}
      - {label: Gap, of: gap}
      - {label: Peak memory (MB), of: peak_memory_mb, stat: max, format: ",.0f"}
