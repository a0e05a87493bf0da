# relinet run examples/own-method.yaml
description: How far is a greedy heuristic from the optimum?
limits: {seconds: 30}

experiments:
  backbones:
    problem: chance-constrained
    networks:
      - {topohub: sndlib/polska, read: {failure: 0.01}}
      - {topohub: sndlib/nobel-us, read: {failure: 0.01}}
    parameters: {scenarios: 200, fresh_samples: 0}
    vary:
      risk: [0.02, 0.05]
    methods:
      - auto
      - {method: "greedy.py:drop_dearest", label: greedy}
      - {method: "greedy.py:drop_dearest", options: {restarts: 5}, label: greedy ×5}

tables:
  excess:
    title: Cost, and its excess over the optimum
    rows: [network, risk]
    columns: method
    values:
      - {label: Cost, of: objective, format: ",.0f"}
      - {label: Excess, of: objective, versus: {method: auto}, compare: increase}
