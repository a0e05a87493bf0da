description: >-
  Rudakov: branch-and-price for the cheapest network that meets a two-terminal reliability. The paper's 660
  instances are not public, so these are drawn as its Sect. 6.1 describes. It allows 10 hours a run; raise the
  limit in a study that extends this one.
limits: {seconds: 600}
published: {table1: rudakov-table1.csv}

experiments:
  paper:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: "{nodes} nodes, density {density}"
        vary:
          nodes: [20, 30]
          density: [0.25, 0.5, 0.75]
          seed: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    vary:
      risk: [1.0e-1, 5.0e-2, 1.0e-2, 5.0e-3, 1.0e-3, 5.0e-4, 1.0e-4, 5.0e-5, 1.0e-5, 5.0e-6, 1.0e-6]
    methods: [price-basic, price-improved, auto]
  scaling:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: "{nodes} nodes, density {density}"
        vary:
          nodes: [50, 100, 200]
          density: [0.25, 0.75]
          seed: [1, 2, 3, 4, 5]
    vary:
      risk: [1.0e-4, 1.0e-5, 1.0e-6]
    limits: {seconds: 60}

tables:
  table1:
    title: Instances solved, nodes of the tree and gap (the paper's Table 1)
    experiments: paper
    published: table1
    rows: [&density {by: density, label: γ}, &risk {by: risk, label: Risk, format: .0e}]
    columns: [&nodes {by: nodes, label: "|V|"}, method]
    values:
      - {label: OPT, where: {status: optimal}, paper: solved}
      - {label: ABN, of: nodes, format: .1f, paper: tree_nodes}
      - {label: Gap, of: gap, format: .2%, bold: min, paper: gap}
    notes: The paper's figures are for 10 instances a cell and 10 hours a run, with Gurobi.
  totals:
    title: All instances together
    experiments: paper
    rows: [{by: nodes, label: "|V|", total: All}, method]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Total seconds, of: time, stat: sum, format: .1f}
      - &slowest {label: Most seconds, of: time, stat: max, format: .2f}
      - {label: Time over auto's, of: time, versus: {method: auto}, format: .1f}
      - {label: Gap, of: gap, format: .1%}
      - {label: Bound below best, of: bound_gap}
    notes: A run that is not solved counts as its time limit. Ratios are geometric means.
  scaling:
    title: auto on larger networks
    experiments: scaling
    rows: [*nodes, *density, *risk]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .3f}
      - *slowest
      - {label: Tree nodes, of: nodes, format: .0f}
      - {label: Gap, of: gap, format: .1%}
    notes: A run that is not solved counts as its time limit.

plots:
  figure1: &figure
    title: Instances with 20 nodes solved to optimality (the paper's Figure 1)
    experiments: paper
    published: table1
    where: {nodes: 20}
    kind: bar
    x: *risk
    y: {label: Solved, where: {status: optimal}, paper: solved}
    panels: [*nodes, *density]
  figure2:
    <<: *figure
    title: Instances with 30 nodes solved to optimality (the paper's Figure 2)
    where: {nodes: 30}
  scaling:
    title: Seconds of auto by number of nodes
    experiments: scaling
    kind: line
    x: *nodes
    y: {label: Seconds, of: time, stat: geomean}
    series: *risk
    panels: *density
    log: [x, y]
