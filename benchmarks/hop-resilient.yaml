description: >-
  auto against Arslan and Laporte's best setting with the combinatorial separator, on 45 runs of their first group:
  five for each resilience and base reliability. The networks are look-alikes of theirs. Then auto alone, on larger ones.
limits: {seconds: 30, memory_mb: 2000}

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
      - {method: auto, options: {solver: scip}, label: auto on SCIP}
      - {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial}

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
    limits: {seconds: 60}

tables:
  headline:
    title: Each method's time over auto's on the first group
    experiments: group1
    rows: [{by: resilience, label: P, total: All}, method]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Longest, of: time, stat: max, format: .1f}
      - {label: Ratio, of: time, versus: {method: auto}, format: .1f}
      - {label: Over auto on SCIP, of: time, versus: {method: auto on SCIP}, format: .1f}
      - {label: Bound below best, of: bound_gap}
      - {label: Root gap, of: root_gap}
      - {label: Cuts, of: cuts, stat: median, format: ",.0f"}
      - {label: Nodes, of: nodes, stat: median, format: ",.0f"}
      - {label: In separation, of: separation_seconds / seconds, format: .0%}
      - {label: MB, of: peak_memory_mb, stat: max, format: ",.0f"}
    notes: Each level has networks of its own, so compare methods here, and levels in the study arslan-laporte-sample.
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
