description: Solved by relinet 0.1.0 at commit e749d18, which wrote the results beside this file.
limits: {seconds: 20}
experiments:
  file:
    problem: chance-constrained
    networks: [{file: five-links.csv}]
    parameters: {terminals: [Depot, Hospital], scenarios: 100, fresh_samples: 1000}
    vary: {risk: [0.02, 0.1]}
    methods: [auto, prob-cut, {method: benders, options: {solver: highs}}, "program.py:cheapest_path"]
  generated:
    problem: min-cost-reliable
    networks: [{generator: rudakov, parameters: {nodes: 8, density: 0.75}, vary: {seed: [1, 2]}}]
    parameters: {risk: 1.0e-4}
    methods: [auto, price-improved]
  recipe:
    problem: max-reliability
    recipe: barrera
    networks: [{topohub: sndlib/polska}]
    parameters: {scenarios: 100, fresh_samples: 1000}
