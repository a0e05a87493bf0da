extends: chance-st-headline.yaml
description: >-
  Chance-constrained design from s to t: the headline, Song and Luedtke's three methods on every cell of their Table 4,
  and auto alone on larger instances. The failures are drawn anew by their recipe.

experiments:
  speed:
    problem: chance-constrained
    networks: &graphs [{orlib: rcsp1}, {orlib: rcsp5}, {orlib: rcsp9}, {orlib: rcsp13}]
    recipe: song-luedtke
    parameters: &recipe {mean_failure: 0.1, first_to_last: true, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [1000, 5000]
      replicate: [0]
    methods: [auto, {method: prob-cut, limits: {seconds: 45}}]
  compact:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [100]
      replicate: [0]
    methods: [auto, {method: extended, limits: {seconds: 15, memory_mb: 4000}}]
  table4:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [100, 1000, 2000, 5000]
      replicate: [0, 1, 2, 3, 4]
  # With the headline's runs of prob-cut, these give cuts, nodes and root gaps for every cell of Tables 4 and 5.
  benders:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [100, 1000]
      replicate: [0, 1, 2, 3, 4]
    methods: [benders, benders-plus]
    limits: {seconds: 60}
  large-samples:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [2000, 5000]
      replicate: [0, 1, 2, 3, 4]
    methods: [prob-cut]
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
  headline: {experiments: [headline, benders]}
  cuts: {experiments: &all_cells [headline, benders, large-samples]}
  nodes: {experiments: *all_cells}
  ratios:
    title: auto against prob-cut
    experiments: speed
    rows: [{by: network, total: All}, scenarios]
    columns: method
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f, bold: min}
      - {label: Bound below best, of: bound_gap}
      - {label: In separation, of: separation_seconds / seconds, format: .0%}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
      - {label: Speed-up, of: time, where: {method: auto}, versus: {method: prob-cut}, compare: speedup, format: .0f}
  compact:
    title: auto against the compact model on HiGHS, at 100 scenarios
    experiments: compact
    rows: method
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .3f}
      - {label: Ratio, of: time, versus: {method: auto}, format: ",.0f"}
      - {label: Bound below best, of: bound_gap}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
  table4:
    title: auto on the sizes of the paper's Table 4
    experiments: table4
    rows: [{by: network, total: All}, scenarios]
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Mean seconds, of: time, format: .2f}
      - {label: Most seconds, of: time, stat: max, format: .2f}
      - {label: Nodes, of: nodes, format: .1f}
      - {label: Root gap, of: root_gap, format: .1%}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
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
    rows: network
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Gap, of: gap, format: .1%}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
