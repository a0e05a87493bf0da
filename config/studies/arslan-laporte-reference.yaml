extends: arslan-laporte
description: >-
  Arslan and Laporte (2023), with seconds in place of their two hours. auto runs all of the first two groups, and of the
  third one network of each set at every level. Their best setting runs all of the first group, with the combinatorial
  separator, and all twelve run a part of it as published. The networks are generated look-alikes, and the paper's
  figures come from the original networks, CPLEX and other hardware.

limits: {seconds: 5, memory_mb: 3000}

experiments:
  group1:
    methods:
      - {method: auto, limits: {seconds: 30}}
      - {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial}
  group2:
    methods: [auto]
  group3:
    networks:
      - {generator: diagonal-grid, name: C-1-5-1, labels: {set: C-1},
         parameters: {side: 10, demands: 5, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-2-5-1, labels: {set: C-2},
         parameters: {side: 10, demands: 10, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-3-5-1, labels: {set: C-3},
         parameters: {side: 20, demands: 5, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-4-5-1, labels: {set: C-4},
         parameters: {side: 20, demands: 10, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-5-5-1, labels: {set: C-5},
         parameters: {side: 20, demands: 20, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-6-5-1, labels: {set: C-6},
         parameters: {side: 30, demands: 5, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-7-5-1, labels: {set: C-7},
         parameters: {side: 30, demands: 10, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-8-5-1, labels: {set: C-8},
         parameters: {side: 30, demands: 20, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: C-9-5-1, labels: {set: C-9},
         parameters: {side: 30, demands: 30, reach: 5, seed: 1}}
      - {generator: diagonal-grid, name: D-1-2, labels: {set: D-1},
         parameters: {side: 5, terminals: 5, seed: 2}}
      - {generator: diagonal-grid, name: D-2-1, labels: {set: D-2},
         parameters: {side: 7, terminals: 5, seed: 1}}
      - {generator: diagonal-grid, name: D-3-1, labels: {set: D-3},
         parameters: {side: 10, terminals: 5, seed: 1}}
      - {generator: diagonal-grid, name: D-4-1, labels: {set: D-4},
         parameters: {side: 10, terminals: 10, seed: 1}}
      - {generator: diagonal-grid, name: D-5-2, labels: {set: D-5},
         parameters: {side: 20, terminals: 5, seed: 2}}
      - {generator: sparse-graph, name: E-1-2, labels: {set: E-1},
         parameters: {nodes: 50, links: 122, terminals: 5, costs: euclidean, seed: 2}}
      - {generator: sparse-graph, name: E-2-1, labels: {set: E-2},
         parameters: {nodes: 50, links: 122, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-3-1, labels: {set: E-3},
         parameters: {nodes: 50, links: 245, terminals: 5, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-4-1, labels: {set: E-4},
         parameters: {nodes: 50, links: 245, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-5-2, labels: {set: E-5},
         parameters: {nodes: 75, links: 277, terminals: 5, costs: euclidean, seed: 2}}
      - {generator: sparse-graph, name: E-6-1, labels: {set: E-6},
         parameters: {nodes: 75, links: 277, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-7-1, labels: {set: E-7},
         parameters: {nodes: 75, links: 555, terminals: 5, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-8-1, labels: {set: E-8},
         parameters: {nodes: 75, links: 555, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-9-3, labels: {set: E-9},
         parameters: {nodes: 100, links: 495, terminals: 5, costs: euclidean, seed: 3}}
      - {generator: sparse-graph, name: E-10-1, labels: {set: E-10},
         parameters: {nodes: 100, links: 495, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-11-1, labels: {set: E-11},
         parameters: {nodes: 100, links: 990, terminals: 5, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: E-12-1, labels: {set: E-12},
         parameters: {nodes: 100, links: 990, terminals: 10, costs: euclidean, seed: 1}}
      - {generator: sparse-graph, name: R-1-1, labels: {set: R-1},
         parameters: {nodes: 50, links: 122, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-2-1, labels: {set: R-2},
         parameters: {nodes: 50, links: 122, terminals: 10, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-3-1, labels: {set: R-3},
         parameters: {nodes: 50, links: 245, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-4-1, labels: {set: R-4},
         parameters: {nodes: 50, links: 245, terminals: 10, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-5-1, labels: {set: R-5},
         parameters: {nodes: 75, links: 277, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-6-2, labels: {set: R-6},
         parameters: {nodes: 75, links: 277, terminals: 10, costs: random, seed: 2}}
      - {generator: sparse-graph, name: R-7-1, labels: {set: R-7},
         parameters: {nodes: 75, links: 555, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-8-1, labels: {set: R-8},
         parameters: {nodes: 75, links: 555, terminals: 10, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-9-1, labels: {set: R-9},
         parameters: {nodes: 100, links: 495, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-10-45, labels: {set: R-10},
         parameters: {nodes: 100, links: 495, terminals: 10, costs: random, seed: 45}}
      - {generator: sparse-graph, name: R-11-1, labels: {set: R-11},
         parameters: {nodes: 100, links: 990, terminals: 5, costs: random, seed: 1}}
      - {generator: sparse-graph, name: R-12-2, labels: {set: R-12},
         parameters: {nodes: 100, links: 990, terminals: 10, costs: random, seed: 2}}
    vary: {scheme: [cost]}
    limits: {seconds: 2}
    methods: [auto]
  settings:
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
         parameters: {side: 10, demands: 5}, cases: [{reach: 5, seed: 3}, {reach: 5, seed: 5}, {reach: 7, seed: 7}]}
    parameters: {primary_slack: 1, backup_slack: 1}
    vary: {resilience: [0.9, 0.95, 0.99], base_reliability: [0.85, 0.9, 0.95], scheme: [cost, random]}
    limits: {seconds: 10}
    methods:
      - {method: arc-flow, options: {memory_mb: 2500}, label: M1}
      - {method: resilient-cut, options: {setting: 1}, label: setting 1}
      - {method: resilient-cut, options: {setting: 2}, label: setting 2}
      - {method: resilient-cut, options: {setting: 3}, label: setting 3}
      - {method: resilient-cut, options: {setting: 4}, label: setting 4}
      - {method: resilient-cut, options: {setting: 5}, label: setting 5}
      - {method: resilient-cut, options: {setting: 6}, label: setting 6}
      - {method: resilient-cut, options: {setting: 7}, label: setting 7}
      - {method: resilient-cut, options: {setting: 8}, label: setting 8}
      - {method: resilient-cut, options: {setting: 9}, label: setting 9}
      - {method: resilient-cut, options: {setting: 10}, label: setting 10}
      - {method: resilient-cut, options: {setting: 11}, label: setting 11}
      - {method: resilient-cut, label: setting 12}
      - {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial}
      - auto

tables:
  table1: {where: &auto {method: auto}}
  table5: {experiments: settings}
  table7:
    experiments: settings
    notes:
      - Our runs are 54 instances of the first group in 10 s, and the paper's all 1,620 in two hours. Compare shares, not counts.
      - >-
        The paper's methods have no heuristic, and start from the design that builds all usable links. One that finds no
        other has a gap near 100%, so judge them by their bound against the best known design.
  table8: &by_rival
    where: {method: combinatorial}
    notes: &rival_note Our runs are setting 12's with the combinatorial separator, and the paper's have its MIP and two hours.
  table9: *by_rival
  table10:
    where: {method: combinatorial}
    notes:
      - *rival_note
      - The paper's ten networks are set beside ours in its order. They are not the same networks.
  table11: {where: *auto}
  table12: &group2 {where: *auto, notes: "Our runs are auto's in 5 s, and the paper's those of its setting 12 in two hours."}
  table13: *group2
  table14: *group2
  table15: &group3
    where: *auto
    notes: Our runs are auto's in 2 s, on one network of each set. The paper's are those of its setting 12 in two hours, on all.
  table16: *group3
  table17: *group3
  table18: *group3
  speedups:
    title: auto against setting 12 with the combinatorial separator, on the first group
    experiments: group1
    rows: [{by: resilience, label: P, format: .2f, total: All}, {by: base_reliability, label: p_base, format: .2f}]
    values:
      - {label: Solved, where: {solved: true}, stat: share, format: .1%, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .3f, columns: method}
      - {label: Speed-up, of: time, where: *auto, versus: {method: combinatorial}, compare: speedup, format: .1f}

plots:
  figure1: {where: *auto}
