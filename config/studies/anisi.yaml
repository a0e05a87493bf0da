description: >-
  Anisi and Salehi Fathabadi (2015): Benders decomposition for a flow that survives partial failures. The paper's
  networks are not public, so these are drawn as its Sect. 4 describes, with a quarter of the arcs failing in each
  scenario unless a table says otherwise. Table 1 allows a run more than any published time.
limits: {seconds: 10, memory_mb: 1000}
published: {table1: anisi-table1.csv}

experiments:
  table1:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: first}
        parameters: {failing: 0.25}
        vary: {nodes: [10, 15, 20, 25], seed: [101, 102, 103]}
    methods:
      - benders
      - benders-fmin
      - {method: benders-fmin, options: {solver: scip}, label: benders-fmin in one tree}
      - compact
      - auto
    limits: {seconds: 1000}
  # The paper states neither the share of arcs that fail nor the order of the scenarios, and both decide what f_min saves.
  shares:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: first}
        parameters: {nodes: 10}
        vary: &shares {failing: [0.25, 0.5, 1], seed: &ten [101, 102, 103, 104, 105, 106, 107, 108, 109, 110]}
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: last}
        parameters: {nodes: 10, losses: [0.2, 0.5, 0.6, 0.8]}
        vary: *shares
    methods:
      - {method: benders, options: {accelerated: false}, label: printed benders}
      - {method: benders-fmin, options: {accelerated: false}, label: printed benders-fmin}
      - benders
      - benders-fmin
    limits: {seconds: 1000}
  paper:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: first}
        vary: {nodes: [10, 15, 20, 25], seed: [101, 102, 103]}
    methods: [benders, benders-fmin, compact, auto]
  # The paper lists the heaviest loss first, so that the plain loop often starts from f_min as well.
  order:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: first}
        parameters: {nodes: 10}
        vary: {seed: *ten}
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: last}
        parameters: {nodes: 10, losses: [0.2, 0.5, 0.6, 0.8]}
        vary: {seed: *ten}
    methods: [benders, benders-fmin]
  large:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        parameters: {nodes: 50, scenarios: 20, density: 0.1}
        vary: {seed: [101, 102, 103]}
      - generator: anisi
        name: "{nodes} nodes"
        parameters: {density: 0.5}
        cases:
          - {nodes: 50, scenarios: 20, seed: 101}
          - {nodes: 50, scenarios: 20, seed: 102}
          - {nodes: 100, scenarios: 50, seed: 101}
    methods: [compact, auto]

tables:
  table1:
    title: Seconds by number of nodes (the paper's Table 1)
    experiments: table1
    published: table1
    rows: nodes
    columns: method
    values:
      - &solved {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f, bold: min, paper: time}
      - {label: Iterations, of: iterations, where: {method: [benders, benders-fmin]}, format: .0f}
      - &bound {label: Bound below best, of: bound_gap}
    notes: Seconds are geometric means, and a run that is not solved counts as its time limit.
  short:
    title: What each method reaches in 10 seconds
    experiments: paper
    rows: nodes
    columns: method
    values: [*solved, *bound]
  shares:
    title: What starting from f_min saves at 10 nodes, by the share of failing arcs and the order of the scenarios
    experiments: shares
    rows: [{by: failing, label: Failing arcs, format: .0%}, {by: heaviest_loss, label: Heaviest loss}]
    values:
      - {label: Networks, where: &printed {method: printed benders-fmin}}
      - {label: Iteration ratio, of: iterations, where: *printed, versus: {method: printed benders}, format: .2f}
      - {label: Time ratio, of: time, where: *printed, versus: {method: printed benders}, format: .2f}
      - {label: "Time ratio, accelerated", of: time, where: {method: benders-fmin}, versus: {method: benders}, format: .2f}
    notes: Every row has the same arcs, costs and capacities. The paper's abstract claims a time ratio of 0.65.
  saving:
    title: What starting from f_min saves, on the networks that both loops solve
    experiments: table1
    where: {solved: true, method: [benders, benders-fmin]}
    throughout: method
    rows: {by: nodes, total: All}
    values: &savings
      - {label: Networks, where: {method: benders-fmin}}
      - {label: Time ratio, of: seconds, where: {method: benders-fmin}, versus: {method: benders}, format: .2f}
      - {label: Iteration ratio, of: iterations, where: {method: benders-fmin}, versus: {method: benders}, format: .2f}
      - {label: f_min alone suffices, where: {method: benders-fmin, scenario_changes: 0}}
    notes: >-
      Ratios are geometric means of benders-fmin over benders. The paper's abstract claims a time ratio of 0.65,
      and its Table 1 shows 0.36 to 0.55.
  order:
    title: What starting from f_min saves at 10 nodes, by the order of the scenarios
    experiments: order
    rows: {by: heaviest_loss, label: Heaviest loss}
    values: *savings
  large:
    title: Larger networks with more scenarios
    experiments: large
    rows: [nodes, scenarios, density]
    columns: method
    values:
      - *solved
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Design above best, of: primal_gap, format: .1%}
      - *bound
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
    notes: A run that is not solved counts as its time limit.

plots:
  seconds:
    title: Seconds by number of nodes, up to the time limit
    experiments: table1
    kind: line
    x: nodes
    y: {label: Seconds, of: time, stat: geomean}
    log: y
