description: Every problem and every method, on small real topologies and generated networks. Nothing is downloaded.
limits: {seconds: 30}

experiments:
  two-cities:
    problem: chance-constrained
    networks:
      - {topohub: sndlib/geant, fields: {terminals: [pt1.pt, pl1.pl]}}
      - {topohub: sndlib/nobel-eu, fields: {terminals: [Paris, Warsaw]}}
    recipe: song-luedtke
    parameters: {mean_failure: 0.03, risk: 0.05, scenarios: 60}
    methods: [extended, benders, benders-plus, prob-cut, auto]

  all-nodes:
    problem: chance-constrained
    networks: &backbones [{topohub: sndlib/polska}, {topohub: sndlib/nobel-germany}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, scenarios: 200, risk: 0.05}
    methods: [benders, benders-plus, prob-cut, auto]

  two-paths:
    problem: edge-connected
    networks: *backbones
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, paths: 2}

  exact-risk:
    problem: min-cost-reliable
    networks:
      - {generator: rudakov, name: "random-{seed}", parameters: {nodes: 8, density: 0.4}, vary: {seed: [1, 2]}}
    vary: {risk: [1e-3, 1e-6]}
    methods: [price-basic, price-improved, auto]

  budget:
    problem: max-reliability
    networks: [{topohub: sndlib/polska}]
    recipe: barrera
    parameters: {mean_rate: 0.05, budget_ratio: 1.4, scenarios: 200, failure_model: {distance: {scale: 50}}}
    vary: {seed: [1, 2]}
    methods: [saa-cut, auto]

  hops:
    problem: hop-resilient
    networks:
      - {generator: diagonal-grid, name: grid-5x5, parameters: {side: 5, demands: 2, reach: 4}}
    recipe: arslan-laporte
    parameters: {base_reliability: 0.85, scheme: random, backup_slack: 1}
    vary: {resilience: [0.9, 0.95]}
    methods: [arc-flow, lbcut, resilient-cut, auto]

  flow:
    problem: survivable-flow
    networks:
      - {generator: anisi, name: "flow-{seed}", parameters: {nodes: 10}, vary: {seed: [1, 2]}}
    methods: [benders, benders-fmin, compact, auto]

tables:
  two-cities:
    title: Two cities that stay connected in 95% of the scenarios
    experiments: two-cities
    rows: method
    values: &usual
      - &solved {label: Solved, where: {solved: true}}
      - &cost {label: Cost, of: objective, format: ",.1f"}
      - &seconds {label: Seconds, of: time, stat: geomean, format: .3f, bold: min}

  all-nodes:
    title: All nodes connected in 95% of the scenarios, or by two paths
    experiments: [all-nodes, two-paths]
    rows: [network, problem, method]
    values: [*cost, &fresh {label: On fresh scenarios, of: fresh_reliability, format: .4f}, *seconds]

  exact-risk:
    title: The cheapest network that meets an exact reliability
    experiments: exact-risk
    rows: [{by: risk, format: .0e}, method]
    values: *usual

  budget:
    title: The most reliable design within a budget, when nearby links fail together
    experiments: budget
    rows: method
    values: [*solved, {label: On the sample, of: objective, format: .4f}, *fresh, *seconds]

  hops:
    title: Short paths with short backups
    experiments: hops
    rows: method
    values: *usual

  flow:
    title: A flow that survives partial failures
    experiments: flow
    rows: method
    values: *usual
