extends: survivable-flow-headline.yaml
description: survivable-flow's auto against the paper's best loop and against the compact model, up to 78 nodes.
limits: {seconds: 20, memory_mb: 1000}

experiments:
  loop: {limits: {seconds: 30}}
  headline: {limits: {seconds: 30}}
  benders:
    problem: survivable-flow
    limits: {seconds: 60}
    networks:
      - generator: anisi
        name: &name "{nodes} nodes"
        parameters: {nodes: 25, scenarios: 4, density: 0.5}
        vary: {seed: &five [101, 102, 103, 104, 105]}
    methods: [auto, benders-fmin, {method: compact, limits: {seconds: 20}}]
  compact:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: *name
        parameters: {nodes: 50, scenarios: 20, density: 0.1}
        vary: {seed: *five}
      # At the paper's density neither method ends within the limit, so compare their gaps.
      - generator: anisi
        name: *name
        parameters: {nodes: 50, scenarios: 20, density: 0.5}
        vary: {seed: [101, 102]}
    methods: [auto, compact]
  # Ten times the scenarios, and ten times the links, of the first experiment.
  growth:
    problem: survivable-flow
    networks:
      - generator: anisi
        name: *name
        parameters: {density: 0.5}
        cases: [{nodes: 25, scenarios: 40}, {nodes: 78, scenarios: 4}]
        vary: {seed: [101, 102]}

tables:
  ratios:
    title: Each method's time over auto's
    experiments: [benders, compact, growth]
    rows: [nodes, scenarios, density, method]
    values:
      - {label: Runs}
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f}
      - {label: Ratio, of: time, versus: {method: auto}, format: .1f}
      - {label: Bound below best, of: bound_gap}
      - {label: Design above best, of: primal_gap}
      - {label: MB, of: peak_memory_mb, stat: max, format: .0f}
