extends: anisi
description: One network of each size from the study anisi.
experiments:
  paper:
    sample: {count: 1, by: [nodes]}
  order:
    sample: {count: 3, by: [heaviest_loss]}
  large:
    sample: {count: 1, by: [nodes, density]}
