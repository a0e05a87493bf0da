description: >-
  auto against Arslan and Laporte's best setting and their compact model, on 45 runs of their first group:
  five for each resilience and base reliability. The networks are look-alikes of theirs. The paper's methods have
  shorter limits, and a run that is not solved counts as its limit, so the speed-ups are understated.
limits: {seconds: 120, memory_mb: 2000}

experiments:
  group1:
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - generator: diagonal-grid
        name: C-1-{reach}-{seed}
        parameters: {side: 10, demands: 5, reach: 5}
        vary: {seed: [3, 5, 7, 9, 10]}
      - generator: diagonal-grid
        name: C-1-{reach}-{seed}
        parameters: {side: 10, demands: 5, reach: 7}
        vary: {seed: [7, 15, 25, 32, 53]}
    vary:
      resilience: [0.9, 0.95, 0.99]
      base_reliability: [0.85, 0.9, 0.95]
      scheme: [cost, random]
      primary_slack: [0, 1, 2]
      backup_slack: [0, 1, 2]
    sample: {count: 5, by: [resilience, base_reliability], seed: 2023}
    methods:
      - auto
      - {method: resilient-cut, label: setting 12, limits: {seconds: 30}}
      - {method: arc-flow, label: M1, limits: {seconds: 8}}

  growth:
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - generator: diagonal-grid
        name: "{side}×{side}, {demands} demands"
        parameters: {reach: 7, seed: 1}
        cases: [{side: 10, demands: 5}, {side: 30, demands: 5}, {side: 30, demands: 30}]
    parameters: {scheme: cost, primary_slack: 1, backup_slack: 1}
    cases: [{resilience: 0.95, base_reliability: 0.9}, {resilience: 0.99, base_reliability: 0.85}]
    limits: {seconds: 55}

tables:
  speedups:
    title: auto against the paper's methods on the first group
    experiments: group1
    rows: [{by: resilience, label: P, total: All}, {by: base_reliability, label: p_base}]
    values:
      - {label: Solved, where: {solved: true}, stat: share, columns: method}
      - {label: Time (s), of: time, stat: geomean, format: .2f, columns: method}
      - {label: Over setting 12, of: time, where: {method: auto}, versus: {method: setting 12}, compare: speedup, format: .1f}
      - {label: Over M1, of: time, where: {method: auto}, versus: {method: M1}, compare: speedup, format: .1f}
    notes: Times and speed-ups are geometric means. The limits are 120 s for auto, 30 s for setting 12 and 8 s for M1.
  effort:
    title: Gaps, nodes and memory on the first group
    experiments: group1
    rows: method
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Final gap, of: gap}
      - {label: Root gap, of: root_gap}
      - {label: Nodes, of: nodes, stat: median, format: ",.0f"}
      - {label: In separation, of: separation_seconds / seconds, format: .0%}
      - {label: Peak memory (MB), of: peak_memory_mb, stat: max, format: ",.0f"}
  growth:
    title: auto at ten times the links, and at six times the demands
    experiments: growth
    rows: [network, {by: resilience, label: P}]
    values:
      - {label: Status, of: status, stat: list}
      - {label: Check, of: check, stat: list}
      - {label: Cost, of: objective, format: ",.0f"}
      - {label: Bound, of: bound, format: ",.1f"}
      - {label: Gap, of: gap}
      - {label: Seconds, of: seconds, format: .1f}
      - {label: Peak memory (MB), of: peak_memory_mb, format: ",.0f"}

plots:
  solved:
    kind: solved
    title: Runs of the first group solved over time
    experiments: group1
    log: x
