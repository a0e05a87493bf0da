description: >-
  Barrera, Cancela and Moreno (2015): what it costs to ignore that links fail together. SNDlib's geant stands in for
  their Italian backbone, with failure rates proportional to length and correlations exp(-d / 80 km). I1 to I4 each
  raise one more correlation as far as it goes, between two links that form a cut of an optimal design for I0.
limits: {seconds: 3600, memory_mb: 2000}
published: {table1: barrera-table1.csv}

experiments:
  dependence:
    problem: max-reliability
    recipe: barrera
    networks:
      - &I0
        topohub: sndlib/geant
        name: I0
        fields:
          failure_model: {distance: &nearby {scale: 80}}
      - topohub: sndlib/geant
        name: I1
        fields:
          failure_model:
            distance: *nearby
            correlations:
              - &iberia {links: [e19, e34], correlation: max}  # es-fr and pt-uk
      - topohub: sndlib/geant
        name: I2
        fields:
          failure_model:
            distance: *nearby
            correlations:
              - *iberia
              - &sweden {links: [e18, e33], correlation: max}  # de-se and pl-se
      - topohub: sndlib/geant
        name: I3
        fields:
          failure_model:
            distance: *nearby
            correlations:
              - *iberia
              - *sweden
              - &greece {links: [e0, e14], correlation: max}  # at-ch and de-gr
      - topohub: sndlib/geant
        name: I4
        fields:
          failure_model:
            distance: *nearby
            correlations:
              - *iberia
              - *sweden
              - *greece
              - {links: [e3, e32], correlation: max}  # at-ny and ny-uk
    # The budget of 28,425 km buys three cycles, as the paper's does.
    parameters: &paper {mean_rate: 0.02, budget_ratio: 1.75, scenarios: 3000}
    vary:
      assume_independent: [true, false]
      seed: &ten [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
  methods:
    problem: max-reliability
    recipe: barrera
    networks: [*I0]
    parameters: *paper
    vary: {seed: *ten}
    methods: [auto, saa-cut]

tables:
  table1:
    title: Objective and true reliability when dependence is ignored and when it is not (the paper's Table 1)
    experiments: dependence
    published: table1
    rows: {by: network, label: Instance}
    columns: &model {by: assume_independent, label: "", order: [true, false], names: {"true": Independent, "false": Copula}}
    values:
      - {label: Objective, of: objective, format: .5f, paper: objective}
      - {label: Estimated, of: fresh_reliability, format: .5f, bold: max, paper: estimated}
      - {label: ±, of: fresh_margin, format: .5f, paper: margin}
    notes: >-
      Means over the repetitions. Each design is evaluated under the dependent model: exactly where ± is 0, and otherwise
      on a million fresh scenarios, with ± half of the 95% interval for one design. The paper's figures are for another network.
  ignoring:
    title: What ignoring dependence costs
    experiments: dependence
    rows: {by: network, label: Instance}
    values:
      - label: Reliability lost
        of: fresh_reliability
        where: {assume_independent: false}
        versus: {assume_independent: true}
        compare: difference
        format: .4f
      - {label: Overestimate, of: objective - fresh_reliability, columns: *model, format: .4f}
      - {label: Longest solve (s), of: time, stat: max, format: .2f}
  methods:
    title: The two methods on I0
    experiments: methods
    rows: [scenarios, method]
    values:
      - {label: Solved, where: {solved: true}}
      - {label: Seconds, of: time, stat: geomean, format: .2f, bold: min}
      - {label: Objective, of: objective, format: .4f}
      - {label: Bound, of: bound, format: .4f}
      - {label: Nodes, of: nodes, format: ",.0f"}
    notes: >-
      Seconds are geometric means, and a run that is not solved counts as its time limit. The paper reports 29.3 minutes
      on average, for its own network, solver and machine.

plots:
  figure1:
    kind: designs
    title: The most frequent optimal design of each instance (the paper's Figure 1)
    experiments: dependence
    where: {assume_independent: false}
    panels: network
    spread: true
    notes: Nodes are spaced evenly, not to scale.
