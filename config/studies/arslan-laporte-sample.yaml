extends: arslan-laporte
description: >-
  A stratified sample of arslan-laporte, with auto and with limits of at most 20 seconds. The paper's methods close few
  runs in that time, so the second and the third group run auto alone. The networks are generated look-alikes, and
  the paper's figures come from the original networks, CPLEX, other hardware and a limit of two hours.

limits: {seconds: 20, memory_mb: 2000}

# The seeds of the samples are the first that leave no row or column of a table empty.
experiments:
  settings:
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - {generator: diagonal-grid, name: C-1-5-9, parameters: {side: 10, demands: 5, reach: 5, seed: 9}}
    parameters: {scheme: random, primary_slack: 0, backup_slack: 0, resilience: 0.9}
    vary: {base_reliability: [0.85, 0.95]}
    limits: {seconds: 10}
    methods:
      - {method: arc-flow, options: {memory_mb: 2000}, label: M1}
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
      - &best {method: resilient-cut, label: setting 12}
      - auto
  group1:
    sample: {count: 2, by: [resilience, base_reliability, scheme], seed: 66}
    methods: [*best, auto]
  group2:
    # Table 14 needs an instance that is solved at all 80 levels, so this is a network of set C-1 with short paths.
    networks:
      - {generator: diagonal-grid, name: C-1-5-8, parameters: {side: 10, demands: 5, reach: 5, seed: 8}}
    vary: {scheme: [cost], primary_slack: [0], backup_slack: [1]}
    methods: [auto]
  group3:
    sample: {count: 2, by: [resilience, base_reliability, primary_slack, backup_slack], seed: 3}
    limits: {seconds: 2}
    methods: [auto]

  # A random sample has other networks at each level. These vary one thing at a time, for the tables that compare levels.
  levels: &paired
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - &near {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
               parameters: {side: 10, demands: 5, reach: 5}, vary: {seed: [3]}}
      - &far {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
              parameters: {side: 10, demands: 5, reach: 7}, vary: {seed: [7]}}
    parameters: {primary_slack: 1, backup_slack: 1}
    vary: &levels {resilience: [0.9, 0.95, 0.99], base_reliability: [0.85, 0.9, 0.95], scheme: [cost, random]}
    limits: {seconds: 5}
    methods: [*best, {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial}, auto]
  slacks:
    <<: *paired
    parameters: {resilience: 0.95, base_reliability: 0.9}
    vary: {primary_slack: [0, 1, 2], backup_slack: [0, 1, 2], scheme: [cost, random]}
  networks:
    <<: *paired
    networks: &ten [{<<: *near, vary: {seed: [3, 5, 7, 9, 10]}}, {<<: *far, vary: {seed: [7, 15, 25, 32, 53]}}]
    parameters: {primary_slack: 1, backup_slack: 1, resilience: 0.95, base_reliability: 0.9}
    vary: {scheme: [cost, random]}
  costs:
    <<: *paired
    networks: *ten
    vary: {<<: *levels, scheme: [cost]}
    limits: {seconds: 20}
    methods: [auto]
  group3-levels:
    <<: *paired
    networks:
      - {generator: diagonal-grid, name: D-2-1, labels: {set: D-2}, parameters: {side: 7, terminals: 5, seed: 1}}
      - {generator: sparse-graph, name: R-5-1, labels: {set: R-5},
         parameters: {nodes: 75, links: 277, terminals: 5, costs: random, seed: 1}}
    parameters: {}
    vary: {<<: *levels, scheme: [cost], primary_slack: [0, 1, 2], backup_slack: [0, 1, 2]}
    limits: {seconds: 2}
    methods: [auto]

tables:
  table1: {where: {method: auto}}
  table2: {notes: "Our counts are of one network with tight hop limits, and the paper's the most of all its runs."}
  table5: {experiments: settings}
  table7: {experiments: settings}
  table8: {experiments: levels}
  table9: {experiments: slacks}
  table10: {experiments: networks}
  table11: {experiments: costs, where: {method: auto}}
  table12: &by_auto {where: {method: auto}, notes: "Our runs are auto's, and the paper's are those of its setting 12."}
  table13: *by_auto
  table14: *by_auto
  table15: *by_auto
  table16: {<<: *by_auto, experiments: group3-levels}
  table17:
    where: {method: auto}
    notes: Our runs are auto's, and each set has a few at random levels. The paper's are all those of its setting 12.
  table18: {<<: *by_auto, experiments: group3-levels}

plots:
  figure1: {where: {method: auto}}
