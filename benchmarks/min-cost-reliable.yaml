description: min-cost-reliable's auto against Rudakov's best method, on all the paper's instances, and on larger ones.
limits: {seconds: 60}

experiments:
  hardest:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: &name "{nodes} nodes, density {density}"
        parameters: {nodes: 30, density: 0.75}
        vary: {seed: &ten [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
    vary: {risk: [1.0e-5, 5.0e-6, 1.0e-6]}
    sample: {count: 4, by: [risk]}
    methods: [auto, {method: price-improved, limits: {seconds: 20}}]
  paper:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: *name
        vary: {nodes: [20, 30], density: [0.25, 0.5, 0.75], seed: *ten}
    vary:
      risk: [1.0e-1, 5.0e-2, 1.0e-2, 5.0e-3, 1.0e-3, 5.0e-4, 1.0e-4, 5.0e-5, 1.0e-5, 5.0e-6, 1.0e-6]
  large:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: *name
        vary: {nodes: [100], density: [0.25, 0.5, 0.75], seed: *ten}
    parameters: {risk: 1.0e-6}

tables:
  ratios:
    title: Each method's time over auto's, at 30 nodes, density 0.75 and a risk of at most 1e-5
    experiments: hardest
    rows: method
    values:
      - {label: Runs}
      - &solved {label: Solved, where: {solved: true}}
      - &seconds {label: Seconds, of: time, stat: geomean, format: .4f}
      - {label: Ratio, of: time, versus: {method: auto}, format: ",.0f"}
      - {label: Bound below best, of: bound_gap}
      - {label: Nodes, of: nodes, format: ",.0f"}
      - &memory {label: MB, of: peak_memory_mb, stat: max, format: .0f}
  auto:
    title: auto on the paper's 660 instances, and at 100 nodes with the risk 1e-6
    experiments: [paper, large]
    rows: [experiment, nodes]
    values:
      - {label: Runs}
      - *solved
      - *seconds
      - {label: Total seconds, of: time, stat: sum, format: .1f}
      - {label: Most seconds, of: time, stat: max, format: .2f}
      - *memory
