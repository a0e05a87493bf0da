extends: anisi
description: One network of each size from the study anisi, with at most a minute a run.
experiments:
  table1:
    sample: {count: 1, by: [nodes]}
    limits: {seconds: 60}
  shares:
    networks:
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: first}
        parameters: {nodes: 10}
        vary: &three {failing: [0.25, 0.5, 1], seed: [101, 102, 103]}
      - generator: anisi
        name: "{nodes} nodes"
        labels: {heaviest_loss: last}
        parameters: {nodes: 10, losses: [0.2, 0.5, 0.6, 0.8]}
        vary: *three
    limits: {seconds: 60}
  paper:
    sample: {count: 1, by: [nodes]}
  order:
    sample: {count: 3, by: [heaviest_loss]}
  large:
    sample: {count: 1, by: [nodes, density]}
tables:
  # A random sample has other networks in each order.
  order: {experiments: shares, where: {failing: 0.25}}
