extends: rudakov
description: One instance from each cell of the study rudakov, with seconds in place of hours.
limits: {seconds: 5}
experiments:
  paper:
    sample: {count: 1, by: [nodes, density, risk]}
  scaling:
    sample: {count: 1, by: [nodes, density, risk]}
tables:
  table1:
    notes: &scale A cell holds one instance with 5 seconds here, and 10 instances with 10 hours each in the paper.
plots:
  figure1: {notes: *scale}
  figure2: {notes: *scale}
