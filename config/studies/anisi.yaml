description: >-
  Anisi and Salehi Fathabadi (2015): Benders decomposition for a flow that survives partial failures. The paper's
  networks are not public, so these are drawn as its Sect. 4 describes, with a quarter of the arcs failing in each
  scenario. The limits are short; raise them in a study that extends this one.
limits: {seconds: 10, memory_mb: 1000}
published: {table1: anisi-table1.csv}

experiments:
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
        vary: {seed: &ten [101, 102, 103, 104, 105, 106, 107, 108, 109, 110]}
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
    experiments: paper
    published: table1
    rows: nodes
    columns: method
    values:
      - &solved {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f, bold: min, paper: time}
      - {label: Iterations, of: iterations, where: {method: [benders, benders-fmin]}, format: .0f}
      - &bound {label: Bound below best, of: 1 - bound / best, format: .1%}
    notes: Seconds are geometric means, and a run that is not solved counts as its time limit.
  saving:
    title: What starting from f_min saves, on the networks that both loops solve
    experiments: paper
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
    experiments: paper
    kind: line
    x: nodes
    y: {label: Seconds, of: time, stat: geomean}
    log: y
