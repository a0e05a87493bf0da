description: >-
  Song and Luedtke (2013), Sect. 4.4: cost against risk on SNDlib's di-yuan, for chance-constrained designs from five
  samples of 500 scenarios and for k-edge-connected ones. Each risk is exact, or estimated on a million fresh scenarios.
  The authors' failure probabilities are not published, so they are drawn anew by their recipe.

experiments:
  low:
    problem: chance-constrained
    networks: &di-yuan [{sndlib: di-yuan}]
    recipe: song-luedtke
    parameters: {mean_failure: 0.01, scenarios: 500}
    vary:
      risk: [0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1]
      seed: [0, 1, 2, 3, 4]
  low-deterministic:
    problem: edge-connected
    networks: *di-yuan
    recipe: song-luedtke
    parameters: {mean_failure: 0.01}
    vary: {paths: [1, 2, 3]}
  high:
    problem: chance-constrained
    networks: *di-yuan
    recipe: song-luedtke
    parameters: {mean_failure: 0.1, scenarios: 500}
    vary:
      risk: [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4]
      seed: [0, 1, 2, 3, 4]
  high-deterministic:
    problem: edge-connected
    networks: *di-yuan
    recipe: song-luedtke
    parameters: {mean_failure: 0.1}
    vary: {paths: [2, 3, 4]}

tables:
  chance-constrained:
    title: Cost and estimated risk of the chance-constrained designs
    experiments: [low, high]
    rows: [{by: mean_failure, label: λ}, {by: risk, label: ε}]
    values:
      - {label: Mean cost, of: objective, format: ",.0f"}
      - {label: Least risk, of: 1 - fresh_reliability, stat: min, format: .4f}
      - {label: Most risk, of: 1 - fresh_reliability, stat: max, format: .4f}
      - {label: Seconds, of: seconds, format: .3f}
  edge-connected:
    title: Cost and estimated risk of the k-edge-connected designs
    experiments: [low-deterministic, high-deterministic]
    rows: [{by: mean_failure, label: λ}, {by: paths, label: k}]
    values:
      - {label: Cost, of: objective, format: ",.0f"}
      - {label: Risk, of: 1 - fresh_reliability, format: .6f}
      - {label: ±, of: fresh_margin, format: .6f}

plots:
  figure6:
    kind: scatter
    title: Cost and risk where links fail rarely (λ = 0.01); k = 1, 2, 3
    experiments: [low, low-deterministic]
    x: {by: 1 - fresh_reliability, label: Estimated risk}
    y: {of: objective, label: Cost}
    series: problem
  figure7:
    kind: scatter
    title: Cost and risk where links fail often (λ = 0.1); k = 2, 3, 4
    experiments: [high, high-deterministic]
    x: {by: 1 - fresh_reliability, label: Estimated risk}
    y: {of: objective, label: Cost}
    series: problem
