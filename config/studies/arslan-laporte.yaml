description: >-
  The 90,540 runs of Arslan and Laporte (2023), "Network design with vulnerability constraints and probabilistic
  edge reliability". The 350 networks are generated look-alikes of the paper's, with the same numbers of nodes,
  links and demands. The paper's figures come from the original networks, CPLEX and other hardware.
  Add our method with --set extra_methods=auto.

limits: {seconds: 7200, memory_mb: 20000}

experiments:
  group1:
    problem: hop-resilient
    recipe: arslan-laporte
    # The seeds are the first whose H_min is 5 and 7, as Sect. 7.4 says of the paper's ten networks.
    networks: &ten_networks
      - {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
         parameters: {side: 10, demands: 5, reach: 5}, vary: {seed: [3, 5, 7, 9, 10]}}
      - {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
         parameters: {side: 10, demands: 5, reach: 7}, vary: {seed: [7, 15, 25, 32, 53]}}
    vary: &table4
      primary_slack: [0, 1, 2]
      backup_slack: [0, 1, 2]
      resilience: [0.9, 0.95, 0.99]
      base_reliability: [0.85, 0.9, 0.95]
      scheme: [cost, random]
    methods:
      - {method: arc-flow, options: {memory_mb: 20000}, label: M1}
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

  group2:
    problem: hop-resilient
    recipe: arslan-laporte
    networks: *ten_networks
    # 1,620 of these runs are also in group 1. The paper solves and counts them twice, and so do we.
    parameters: {repeat: 1}
    vary:
      primary_slack: [0, 1, 2]
      backup_slack: [0, 1, 2]
      resilience: [0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99]
      base_reliability: [0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
      scheme: [cost, random]
    methods: [*best]

  group3:
    problem: hop-resilient
    recipe: arslan-laporte
    # The other 340 networks. The seeds are chosen so that H_min lies in the range of Table 1.
    networks:
      - {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
         parameters: {side: 10, demands: 5, reach: 5}, vary: {seed: [1, 2, 6, 8, 12]}}
      - {generator: diagonal-grid, name: "C-1-{reach}-{seed}", labels: {set: C-1},
         parameters: {side: 10, demands: 5, reach: 7}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: diagonal-grid, name: "C-2-{reach}-{seed}", labels: {set: C-2},
         parameters: {side: 10, demands: 10}, vary: {reach: [5, 7], seed: &ten [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}}
      - {generator: diagonal-grid, name: "C-3-{reach}-{seed}", labels: {set: C-3},
         parameters: {side: 20, demands: 5}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "C-4-{reach}-{seed}", labels: {set: C-4},
         parameters: {side: 20, demands: 10}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "C-5-{reach}-{seed}", labels: {set: C-5},
         parameters: {side: 20, demands: 20}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "C-6-{reach}-{seed}", labels: {set: C-6},
         parameters: {side: 30, demands: 5}, vary: {reach: [5, 7], seed: [1, 3, 4, 5, 6, 7, 8, 9, 10, 11]}}
      - {generator: diagonal-grid, name: "C-7-{reach}-{seed}", labels: {set: C-7},
         parameters: {side: 30, demands: 10}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "C-8-{reach}-{seed}", labels: {set: C-8},
         parameters: {side: 30, demands: 20}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "C-9-{reach}-{seed}", labels: {set: C-9},
         parameters: {side: 30, demands: 30}, vary: {reach: [5, 7], seed: *ten}}
      - {generator: diagonal-grid, name: "D-1-{seed}", labels: {set: D-1},
         parameters: {side: 5, terminals: 5}, vary: {seed: [2, 3, 4, 5, 6, 8, 9, 10, 11, 12]}}
      - {generator: diagonal-grid, name: "D-2-{seed}", labels: {set: D-2},
         parameters: {side: 7, terminals: 5}, vary: {seed: *ten}}
      - {generator: diagonal-grid, name: "D-3-{seed}", labels: {set: D-3},
         parameters: {side: 10, terminals: 5}, vary: {seed: *ten}}
      - {generator: diagonal-grid, name: "D-4-{seed}", labels: {set: D-4},
         parameters: {side: 10, terminals: 10}, vary: {seed: *ten}}
      - {generator: diagonal-grid, name: "D-5-{seed}", labels: {set: D-5},
         parameters: {side: 20, terminals: 5}, vary: {seed: [2, 3, 4, 5, 6, 7, 8, 9, 11, 12]}}
      - {generator: sparse-graph, name: "E-1-{seed}", labels: {set: E-1},
         parameters: {nodes: 50, links: 122, terminals: 5, costs: euclidean}, vary: {seed: [2, 7, 8, 10, 11]}}
      - {generator: sparse-graph, name: "E-2-{seed}", labels: {set: E-2},
         parameters: {nodes: 50, links: 122, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 4, 5, 6]}}
      - {generator: sparse-graph, name: "E-3-{seed}", labels: {set: E-3},
         parameters: {nodes: 50, links: 245, terminals: 5, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 6]}}
      - {generator: sparse-graph, name: "E-4-{seed}", labels: {set: E-4},
         parameters: {nodes: 50, links: 245, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "E-5-{seed}", labels: {set: E-5},
         parameters: {nodes: 75, links: 277, terminals: 5, costs: euclidean}, vary: {seed: [2, 10, 11, 12, 13]}}
      - {generator: sparse-graph, name: "E-6-{seed}", labels: {set: E-6},
         parameters: {nodes: 75, links: 277, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "E-7-{seed}", labels: {set: E-7},
         parameters: {nodes: 75, links: 555, terminals: 5, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 6]}}
      - {generator: sparse-graph, name: "E-8-{seed}", labels: {set: E-8},
         parameters: {nodes: 75, links: 555, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "E-9-{seed}", labels: {set: E-9},
         parameters: {nodes: 100, links: 495, terminals: 5, costs: euclidean}, vary: {seed: [3, 9, 10, 13, 14]}}
      - {generator: sparse-graph, name: "E-10-{seed}", labels: {set: E-10},
         parameters: {nodes: 100, links: 495, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "E-11-{seed}", labels: {set: E-11},
         parameters: {nodes: 100, links: 990, terminals: 5, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "E-12-{seed}", labels: {set: E-12},
         parameters: {nodes: 100, links: 990, terminals: 10, costs: euclidean}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-1-{seed}", labels: {set: R-1},
         parameters: {nodes: 50, links: 122, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-2-{seed}", labels: {set: R-2},
         parameters: {nodes: 50, links: 122, terminals: 10, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-3-{seed}", labels: {set: R-3},
         parameters: {nodes: 50, links: 245, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-4-{seed}", labels: {set: R-4},
         parameters: {nodes: 50, links: 245, terminals: 10, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-5-{seed}", labels: {set: R-5},
         parameters: {nodes: 75, links: 277, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-6-{seed}", labels: {set: R-6},
         parameters: {nodes: 75, links: 277, terminals: 10, costs: random}, vary: {seed: [2, 5, 6, 8, 9]}}
      - {generator: sparse-graph, name: "R-7-{seed}", labels: {set: R-7},
         parameters: {nodes: 75, links: 555, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-8-{seed}", labels: {set: R-8},
         parameters: {nodes: 75, links: 555, terminals: 10, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-9-{seed}", labels: {set: R-9},
         parameters: {nodes: 100, links: 495, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 5]}}
      - {generator: sparse-graph, name: "R-10-{seed}", labels: {set: R-10},
         parameters: {nodes: 100, links: 495, terminals: 10, costs: random}, vary: {seed: [45, 59, 62, 63, 64]}}
      - {generator: sparse-graph, name: "R-11-{seed}", labels: {set: R-11},
         parameters: {nodes: 100, links: 990, terminals: 5, costs: random}, vary: {seed: [1, 2, 3, 4, 6]}}
      - {generator: sparse-graph, name: "R-12-{seed}", labels: {set: R-12},
         parameters: {nodes: 100, links: 990, terminals: 10, costs: random}, vary: {seed: [2, 6, 9, 12, 17]}}
    vary: *table4
    methods: [*best]

published:
  table1: arslan-laporte-table1.csv
  table2: arslan-laporte-table2.csv
  table3: arslan-laporte-table3.csv
  table7: arslan-laporte-table7.csv
  table8: arslan-laporte-table8.csv
  table9: arslan-laporte-table9.csv
  table10: arslan-laporte-table10.csv
  table11: arslan-laporte-table11.csv
  table12: arslan-laporte-table12.csv
  table13: arslan-laporte-table13.csv
  table14: arslan-laporte-table14.csv
  table15: arslan-laporte-table15.csv
  table16: arslan-laporte-table16.csv
  table17: arslan-laporte-table17.csv
  table18: arslan-laporte-table18.csv

tables:
  table1:
    title: Properties of the sets of networks
    experiments: [group1, group3]
    where: {method: setting 12}
    published: table1
    rows: {by: set, label: Set}
    values:
      - {label: Nodes, of: node_count, stat: max, format: .0f}
      - {label: Links, of: link_count, stat: max, format: .0f}
      - {label: Demands, of: demand_count, stat: max, format: .0f}
      - {label: Networks, of: network, stat: distinct}
      - {label: Least H_min, of: least_hops, stat: min, format: .0f, paper: least}
      - {label: Mean H_min, of: least_hops, format: .2f, paper: mean}
      - {label: Most H_min, of: least_hops, stat: max, format: .0f, paper: most}
  table2:
    title: The most failure sets that need a backup path, summed over the demands
    experiments: group2
    where: &countable {scheme: cost, base_reliability: {min: 0.65}}
    published: table2
    rows: {by: base_reliability, label: p_base, format: .2f, total: Maximum}
    columns: &resilience {by: resilience, label: P, format: .2f}
    values: {label: "", of: failure_sets, stat: max, format: ",.0f", paper: sets}
  table3:
    title: The number of links in a failure set
    experiments: group2
    where: *countable
    published: table3
    rows: {by: base_reliability, label: p_base, format: .2f, total: All}
    columns: *resilience
    values:
      - {label: Min, of: smallest_failure_set, stat: min, format: .0f, paper: least}
      - {label: Mean, of: mean_failure_set, format: .2f, paper: mean}
      - {label: Max, of: largest_failure_set, stat: max, format: .0f, paper: most}
  table4:
    title: Parameters of the first and the third group
    experiments: [group1, group3]
    transpose: true
    values: &parameters
      - {label: Δp, of: primary_slack, stat: list}
      - {label: Δb, of: backup_slack, stat: list}
      - {label: P, of: resilience, stat: list}
      - {label: p_base, of: base_reliability, stat: list}
      - {label: F, of: scheme, stat: list}
  table5:
    title: The twelve settings of model M3
    experiments: group1
    rows: {by: details.setting, label: Setting, format: .0f}
    values:
      - {label: Fractional separation, of: fractional, format: .0f}
      - {label: ε-lbcutM-h, of: heuristic_model, format: .0f}
      - {label: ε-minCut-h, of: minimum_cut, format: .0f}
      - {label: Knapsack-h, of: knapsack, format: .0f}
  table6:
    title: Parameters of the second group
    experiments: group2
    transpose: true
    values: *parameters
  table7:
    title: Model M1 and the twelve settings of model M3
    experiments: group1
    published: table7
    rows: {by: method, label: Method}
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}, stat: share, paper: solved}
      - &gap {label: Gap, of: gap, format: .2%, paper: gap}
      - &bound {label: Bound below best, of: bound_gap, format: .2%}
      - &time {label: Time (s), of: time, format: .1f, paper: time}
      - {label: Optimal, where: {status: optimal}, paper: optimal}
      - {label: Infeasible, where: {status: infeasible}, paper: infeasible}
      - {label: Feasible, where: {status: feasible}, paper: feasible}
      - {label: Unknown, where: {status: unknown}, paper: unknown}
      - {label: Memory, where: {status: memory}, paper: memory}
    notes: >-
      The paper's methods have no heuristic, and start from the design that builds all usable links. One that finds no
      other has a gap near 100%, so judge them by their bound against the best known design.
  table8:
    title: Setting 12 by resilience and base reliability
    experiments: group1
    where: {method: setting 12}
    published: table8
    rows: [{by: resilience, label: P, format: .2f, total: Average}, &base {by: base_reliability, label: p_base, format: .2f}]
    columns: &scheme {by: scheme, label: F, total: Average}
    values: [*time, *gap, *bound]
  table9:
    title: Setting 12 by hop limits
    experiments: group1
    where: {method: setting 12}
    published: table9
    rows: &slacks [{by: primary_slack, label: Δp, total: Average}, {by: backup_slack, label: Δb}]
    columns: *scheme
    values: [*time, *gap, *bound]
  table10:
    title: Setting 12 by network
    experiments: group1
    where: {method: setting 12}
    published: table10
    rows: {by: network, label: Network, total: Average}
    columns: *scheme
    values: [*time, *gap, *bound]
    notes: The paper's ten networks are set beside ours in its order. They are not the same networks.
  table11:
    title: Mean cost of the best known design in the first group
    experiments: group1
    where: {method: setting 12}
    published: table11
    rows: *base
    columns: *resilience
    values: {label: "", of: best, format: .1f, paper: cost}
  table12:
    title: The second group by status
    experiments: group2
    where: {method: setting 12}
    published: table12
    rows: &status {by: status, label: Status, order: [optimal, infeasible, feasible, unknown], total: Total}
    values: [{label: Runs, paper: runs}, *time, *gap]
  table13:
    title: Runs of the second group by status, base reliability and resilience
    experiments: group2
    where: {method: setting 12}
    published: table13
    rows: [*status, *base]
    columns: &resilience_and_total {by: resilience, label: P, format: .2f, total: Total}
    values: {label: "", paper: runs}
  table14:
    title: Mean optimal cost of the instances that are solved at every base reliability and resilience
    experiments: group2
    where: {method: setting 12, status: optimal}
    throughout: [base_reliability, resilience]
    published: table14
    rows: {by: base_reliability, label: p_base, format: .2f, total: Average}
    columns: {by: resilience, label: P, format: .2f, total: Average}
    values: {label: "", of: objective, format: .2f, paper: cost}
  table15:
    title: The third group by status
    experiments: group3
    where: {method: setting 12}
    published: table15
    rows: *status
    values: [*time, {label: Runs, paper: runs}, {label: Share, stat: share, paper: share}, *gap]
  table16:
    title: Runs of the third group by base reliability, status and resilience
    experiments: group3
    where: {method: setting 12}
    published: table16
    rows:
      - {by: base_reliability, label: p_base, format: .2f, total: Total}
      - {by: status, label: Status, order: [optimal, infeasible, feasible, unknown]}
    columns: *resilience_and_total
    values: {label: "", paper: runs}
  table17:
    title: The third group by set of networks
    experiments: group3
    where: {method: setting 12}
    published: table17
    rows: {by: set, label: Set, total: Total}
    values:
      - {label: Optimal, where: {status: optimal}, stat: share, paper: optimal}
      - {label: Infeasible, where: {status: infeasible}, stat: share, paper: infeasible}
      - {label: Feasible, where: {status: feasible}, stat: share, paper: feasible}
      - {label: Unknown, where: {status: unknown}, stat: share, paper: unknown}
  table18:
    title: Share of the third group that is solved
    experiments: group3
    where: {method: setting 12}
    published: table18
    rows: [{by: base_reliability, label: p_base, format: .2f, total: Average}, *resilience]
    columns: *slacks
    values: {label: "", where: {solved: true}, stat: share, paper: solved}
  methods:
    title: The methods in each group
    rows: [{by: experiment, label: Group}, {by: method, label: Method}]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}, stat: share}
      - *bound
      - {label: Time (s), of: time, stat: geomean, format: .2f}
    notes: Times are geometric means, in which a run that is not solved counts as its limit.

plots:
  figure1:
    kind: line
    title: Mean optimal cost of the instances that are solved at every base reliability and resilience
    experiments: group2
    where: {method: setting 12, status: optimal}
    throughout: [base_reliability, resilience]
    x: *resilience
    y: {label: Cost, of: objective}
    series: *base
