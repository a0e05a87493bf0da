# relinet run examples/own-problem.yaml
description: Two heuristics for a problem that relinet does not have
limits: {seconds: 30}

experiments:
  squares:
    problem: diameter.py:PROBLEM
    networks:
      - {generator: "diameter.py:scatter", parameters: {size: 8}, vary: {seed: [1, 2]}}
    recipe: diameter.py:with_fixed_charge
    parameters: {charge: 10}
    vary: {diameter: [2, 4]}
    methods:
      - star
      - {method: "greedy.py:drop_dearest", options: {restarts: 3}, seeds: [1, 2], label: greedy}

tables:
  costs: {rows: [network, diameter], columns: method, values: objective}
