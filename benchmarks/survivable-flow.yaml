description: survivable-flow's auto against Benders decomposition, as a loop and in one tree, and against the compact model.
limits: {seconds: 30, memory_mb: 1000}

experiments:
  loop:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: &name "{nodes} nodes"
        parameters: {nodes: 15, scenarios: 4, density: 0.5}
        vary: {seed: &five [101, 102, 103, 104, 105]}
    methods:
      - auto
      - benders-fmin
      - &tree {method: benders-fmin, options: {solver: scip}, label: benders-fmin in one tree}
      - compact
  headline:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: *name
        parameters: {nodes: 25, scenarios: 4, density: 0.5}
        vary: {seed: *five}
    methods: [auto, {method: auto, options: {solver: scip}, label: auto on SCIP}, *tree, compact]
  growth:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: *name
        cases: [{nodes: 25, scenarios: 40}, {nodes: 50, scenarios: 20}]
        parameters: {density: 0.5}
        vary: {seed: [101, 102]}
    limits: {seconds: 60}

tables:
  headline:
    title: Each method's time over auto's
    experiments: [loop, headline]
    rows: [{by: nodes, total: All}, method]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Longest, of: time, stat: max, format: .1f}
      - {label: Ratio, of: time, versus: {method: auto}, format: .1f}
      - label: Over the fastest rival
        of: time
        where: {method: auto}
        versus: {method: [benders-fmin, benders-fmin in one tree, compact]}
        partners: min
        compare: speedup
        format: .1f
      - {label: Over auto on SCIP, of: time, versus: {method: auto on SCIP}, format: .1f}
      - {label: Bound below best, of: bound_gap}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
  growth:
    title: auto with more scenarios and more nodes
    experiments: growth
    rows: [nodes, scenarios, seed]
    values:
      - {label: Status, of: status, stat: list}
      - {label: Seconds, of: seconds, format: .1f}
      - {label: Gap, of: gap}
      - {label: MB, of: peak_memory_mb, format: .0f}
