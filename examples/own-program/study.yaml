description: A heuristic in C++ beside Song and Luedtke's methods
limits: {seconds: 60}

experiments:
  backbones:
    problem: chance-constrained
    networks:
      - {topohub: sndlib/polska, read: {failure: 0.01}}
      - {topohub: sndlib/nobel-us, read: {failure: 0.01}}
    parameters: {scenarios: 200, risk: 0.05, fresh_samples: 0}
    methods:
      - benders
      - prob-cut
      - command: [./prune, "{instance}", "{seed}", "{restarts}"]
        label: Prune
        seeds: [1, 2, 3]
        vary: {restarts: [1, 20]}

tables:
  comparison:
    title: Cost and time of each method
    rows: [network, method]
    values:
      - {label: Cost, of: objective, format: ",.0f"}
      - {label: Gap to best, of: primal_gap, format: .1%}
      - {label: Worst gap, of: primal_gap, stat: max, format: .1%}
      - {label: Seconds, of: seconds, format: .2f}
