extends: barrera
description: The study barrera on its stand-in backbone, with the paper's method on one sample of each of two sizes.
limits: {seconds: 20}
experiments:
  methods:
    parameters: {scenarios: null}
    vary: {scenarios: [300, 3000], seed: [1]}
