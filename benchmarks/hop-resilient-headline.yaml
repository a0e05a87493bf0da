description: >-
  auto against Arslan and Laporte's best setting with the combinatorial separator, on 45 runs of their first group:
  five for each resilience and base reliability. The networks are look-alikes of theirs.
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
      - {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial, limits: {seconds: 30}}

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
      - {label: Bound below best, of: bound_gap}
      - {label: Root gap, of: root_gap}
      - {label: Cuts, of: cuts, stat: median, format: ",.0f"}
      - {label: Nodes, of: nodes, stat: median, format: ",.0f"}
      - {label: In separation, of: separation_seconds / seconds, format: .0%}
      - {label: MB, of: peak_memory_mb, stat: max, format: ",.0f"}
    notes: Each level has networks of its own, so compare methods here, and levels in the study arslan-laporte-sample.

plots:
  solved:
    kind: solved
    title: Runs of the first group solved over time
    experiments: group1
    log: x
