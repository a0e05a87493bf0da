description: >-
  Chance-constrained design from s to t: auto against Song and Luedtke's best method, on five samples of each cell of
  their Table 4 with 100 and 1,000 scenarios. The failures are drawn anew by their recipe. Then auto
  alone, on larger instances.
limits: {seconds: 120, memory_mb: 1000}
published: {table4: ../config/published/song-luedtke-table4.csv, table5: ../config/published/song-luedtke-table5.csv}

experiments:
  headline:
    problem: chance-constrained
    networks: &graphs [{orlib: rcsp1}, {orlib: rcsp5}, {orlib: rcsp9}, {orlib: rcsp13}]
    recipe: song-luedtke
    parameters: &recipe {mean_failure: 0.1, first_to_last: true, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 1000]
      replicate: [0, 1, 2, 3, 4]
    methods:
      - auto
      - {method: auto, options: {solver: scip}, label: auto on SCIP}
      - {method: prob-cut, limits: {seconds: 60}}
  # With the headline's runs of prob-cut, these give cuts, nodes and root gaps for every cell of Tables 4 and 5.
  large-samples:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [2000, 5000]
      replicate: [0, 1, 2, 3, 4]
    methods: [auto, prob-cut]

  growth:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [5000, 50000]
      replicate: [0]

  more-links:
    problem: chance-constrained
    networks:
      - generator: sparse-graph
        name: "{links} links"
        parameters: {terminals: 2, costs: random}
        cases: [{nodes: 100, links: 1000}, {nodes: 1000, links: 10000}]
        vary: {seed: [1, 2, 3]}
    recipe: song-luedtke
    parameters: {<<: *recipe, scenarios: 1000}
    limits: {seconds: 30}

tables:
  headline:
    title: Each method against prob-cut
    experiments: headline
    rows: [{by: scenarios, label: "|N|", total: All}, method]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Longest, of: time, stat: max, format: .1f}
      - {label: Speed-up, of: time, versus: {method: prob-cut}, compare: speedup, format: .1f}
      - {label: Bound below best, of: bound_gap}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
  cuts:
    title: Cuts and root gaps beside the paper's
    experiments: [headline, large-samples]
    where: &papers {method: prob-cut}
    published: table5
    rows: &cells [network, {by: scenarios, label: "|N|"}]
    columns: method
    values:
      - {label: Cuts, of: cuts, format: ",.0f", paper: cuts}
      - {label: Root gap, of: root_gap, format: .1%, paper: root_gap}
  nodes:
    title: Nodes beside the paper's
    experiments: [headline, large-samples]
    where: *papers
    published: table4
    rows: *cells
    columns: method
    values:
      - {label: Solved, where: {solved: true}, paper: solved}
      - {label: Nodes, of: nodes, format: ",.1f", paper: nodes}
      - {label: Longest (s), of: time, stat: max, format: .1f}
  growth:
    title: auto at ten times the scenarios
    experiments: growth
    rows: {by: network, total: All}
    columns: scenarios
    values:
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
  links:
    title: auto at ten times the links, on random graphs with 1,000 scenarios
    experiments: more-links
    rows: [network, seed]
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Gap, of: gap, format: .1%}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
