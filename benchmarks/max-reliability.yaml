description: >-
  auto against Barrera, Cancela and Moreno's method, with and without fractional separation, on SNDlib backbones whose
  failure rates follow their lengths. Then auto alone, on larger instances.
limits: {seconds: 30, memory_mb: 2000}

experiments:
  backbones:
    problem: max-reliability
    recipe: barrera
    networks:
      - topohub: sndlib/polska
        fields: {budget_ratio: 1.4}
      - topohub: sndlib/nobel-germany
        fields:
          budget_ratio: 1.4
          failure_model: {distance: {scale: 25}, correlations_if_built: true}
      - topohub: sndlib/geant
        fields:
          budget_ratio: 1.75
          failure_model: {distance: {scale: 80}}
      - topohub: sndlib/nobel-us
        fields: {budget_ratio: 1.8, terminal_count: 4}
    parameters: {seed: 101, fresh_samples: 0}
    vary: {scenarios: [300, 3000]}
    methods: &methods
      - auto
      - {method: saa-cut, limits: {seconds: 15}}
      - {method: saa-cut, options: {fractional: false}, label: saa-cut integral, limits: {seconds: 15}}

  # At 300 scenarios the larger budgets buy all that the whole network connects, and so leave nothing to prove.
  janos:
    problem: max-reliability
    recipe: barrera
    networks:
      - {topohub: sndlib/janos-us-ca, fields: {scenarios: 300, budget_ratio: 1.4}}
      - {topohub: sndlib/janos-us-ca, fields: {scenarios: 3000, budget_ratio: 1.45}}
      - {topohub: sndlib/janos-us, fields: {scenarios: 300, budget_ratio: 2.4, terminal_count: 2}}
      - {topohub: sndlib/janos-us, fields: {scenarios: 3000, budget_ratio: 2.5, terminal_count: 2}}
    parameters: {seed: 101, fresh_samples: 0}
    methods: *methods

  growth:
    problem: max-reliability
    recipe: barrera
    networks:
      - {topohub: sndlib/geant, fields: {budget_ratio: 1.75}}
      - {topohub: sndlib/cost266, fields: {budget_ratio: 1.4}}
      - {topohub: sndlib/germany50, fields: {budget_ratio: 2.5, terminal_count: 2}}
      - {topohub: gabriel/200/0, name: gabriel-200, fields: {budget_ratio: 2.2, terminal_count: 2}}
    parameters: {seed: 101, fresh_samples: 0}
    vary: {scenarios: [3000, 30000]}
    limits: {seconds: 15}

tables:
  speedups:
    title: auto against the paper's method
    experiments: [backbones, janos]
    rows: [{by: scenarios, total: All}, network]
    values:
      - {label: Optimum, of: best, format: .4f}
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Time (s), of: time, stat: geomean, format: .3f, columns: method}
      - label: Over the faster
        of: time
        where: {method: auto}
        versus: {method: [saa-cut, saa-cut integral]}
        partners: min
        compare: speedup
        format: .0f
    notes: Times and speed-ups are geometric means. The limits are 30 s for auto and 15 s for the paper's method.
  effort:
    title: Gaps, nodes and memory
    experiments: [backbones, janos]
    rows: method
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Bound above best, of: bound_gap, format: .2%}
      - {label: Design below best, of: primal_gap}
      - {label: Nodes, of: nodes, stat: median, format: ",.0f"}
      - {label: Peak memory (MB), of: peak_memory_mb, stat: max, format: ",.0f"}
  growth:
    title: auto at ten times the scenarios, and at ten times the links
    experiments: growth
    rows: [network, scenarios]
    values:
      - {label: Status, of: status, stat: list}
      - {label: Reliability, of: objective, format: .4f}
      - {label: Bound, of: bound, format: .4f}
      - {label: Seconds, of: seconds, format: .2f}
      - {label: Peak memory (MB), of: peak_memory_mb, format: ",.0f"}
