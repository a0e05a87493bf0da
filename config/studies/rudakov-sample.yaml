extends: rudakov
description: >-
  The study rudakov with seconds in place of hours. Methods are compared on a random instance from each cell, and risks
  on one network of each size and density.
limits: {seconds: 5}
experiments:
  paper:
    sample: {count: 1, by: [nodes, density, risk]}
  scaling:
    sample: {count: 1, by: [nodes, density, risk]}
  paired:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: &name "{nodes} nodes, density {density}"
        vary: {nodes: [20, 30], density: [0.25, 0.5, 0.75], seed: [1]}
    vary:
      risk: [1.0e-1, 5.0e-2, 1.0e-2, 5.0e-3, 1.0e-3, 5.0e-4, 1.0e-4, 5.0e-5, 1.0e-5, 5.0e-6, 1.0e-6]
    methods: [price-basic, price-improved, auto]
  paired-scaling:
    problem: min-cost-reliable
    networks:
      - generator: rudakov
        name: *name
        vary: {nodes: [50, 100, 200], density: [0.25, 0.75], seed: [1]}
    vary:
      risk: [1.0e-4, 1.0e-5, 1.0e-6]
    limits: {seconds: 60}
tables:
  scaling: {experiments: paired-scaling}
  table1:
    experiments: paired
    notes: &scale A cell holds one instance with 5 seconds here, and 10 instances with 10 hours each in the paper.
plots:
  figure1: {experiments: paired, notes: *scale}
  figure2: {experiments: paired, notes: *scale}
  scaling: {experiments: paired-scaling}
