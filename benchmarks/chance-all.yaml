extends: chance-all-headline.yaml
description: >-
  auto against Song and Luedtke's three methods for connecting all nodes, on their five SNDlib networks with failures
  drawn anew by their recipe: at the mean failure probability that they state, and at those that fit their Table 6.
limits: {seconds: 600, memory_mb: 2000}
published: {table7: ../config/published/song-luedtke-table7.csv}

experiments:
  headline:
    limits: {seconds: 30}

  paper:
    problem: chance-constrained
    networks: [{sndlib: atlanta}, {sndlib: di-yuan}, {sndlib: ta1}, {sndlib: cost266}, {sndlib: pioro40}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 500, 1000]
      replicate: [0, 1]
    methods: &methods
      - {method: benders, limits: {seconds: 20}}
      - {method: benders-plus, limits: {seconds: 20}}
      - {method: prob-cut, limits: {seconds: 20}}
      - auto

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
      replicate: [0, 1]
    limits: {seconds: 120}
    methods: *methods

  hardest:
    problem: chance-constrained
    networks: [{sndlib: pioro40}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0, scenarios: 1000}
    vary: {replicate: [0, 1, 2, 3, 4]}

  more-scenarios:
    problem: chance-constrained
    networks: [{sndlib: pioro40}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, risk: 0.05, fresh_samples: 0, scenarios: 10000}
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
  speedups:
    title: auto against the paper's methods
    experiments: [paper, fitted]
    rows: [&rates {by: experiment, label: Rates, names: {paper: stated}}, {by: network, total: All}, {by: scenarios, label: "|N|"}]
    values:
      - {label: Time (s), of: time, stat: geomean, format: .3f, columns: method}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders, benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .1f
    notes: Times and speed-ups are geometric means. A speed-up is over the fastest of the three on each instance.
  effort:
    title: Gaps, nodes and memory
    experiments: [paper, fitted]
    rows: [*rates, method]
    values:
      - {label: Solved, where: {solved: true}, stat: share}
      - {label: Bound below best, of: bound_gap}
      - {label: Root gap, of: root_gap}
      - {label: Nodes, of: nodes, format: ",.0f"}
      - {label: In separation, of: separation_seconds / seconds, format: .0%}
      - {label: Peak memory (MB), of: peak_memory_mb, stat: max, format: ",.0f"}
  nodes:
    title: Nodes and root gaps at both rates, beside the paper's
    experiments: [paper, fitted]
    where: {method: {other_than: auto}}
    published: table7
    rows: [network, {by: scenarios, label: "|N|"}]
    columns: method
    values:
      - {label: "Nodes, stated", of: nodes, where: &stated {mean_failure: 0.01}, format: ",.0f"}
      - {label: "Nodes, fitted", of: nodes, where: &fitted {mean_failure: {other_than: 0.01}}, format: ",.0f", paper: nodes}
      - {label: "Root gap, stated", of: root_gap, where: *stated, format: .1%}
      - {label: "Root gap, fitted", of: root_gap, where: *fitted, format: .1%, paper: root_gap}
    notes: A run that is not solved counts with the nodes that it reached.
  growth:
    title: auto on the paper's hardest setting, at ten times the scenarios, and at ten times the links
    experiments: [hardest, more-scenarios, more-links]
    rows: [network, {by: scenarios, label: "|N|"}]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Mean time (s), of: time, format: .1f}
      - {label: Longest (s), of: time, stat: max, format: .1f}
      - {label: Gap, of: gap}
      - {label: Peak memory (MB), of: peak_memory_mb, stat: max, format: ",.0f"}

plots:
  solved:
    kind: solved
    title: Runs solved over time
    experiments: paper
    log: x
