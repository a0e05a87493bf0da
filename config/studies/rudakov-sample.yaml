extends: rudakov
description: One instance from each cell of the study rudakov, with seconds in place of hours.
limits: {seconds: 2}
experiments:
  paper:
    sample: {count: 1, by: [nodes, density, risk]}
  scaling:
    sample: {count: 1, by: [nodes, density, risk]}
