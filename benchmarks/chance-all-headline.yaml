description: >-
  auto against Song and Luedtke's two best methods for connecting all nodes, on one sample of each of their five SNDlib
  networks: at the mean failure probability that they state, and at those that fit their Table 6.
limits: {seconds: 30, memory_mb: 2000}

experiments:
  headline:
    problem: chance-constrained
    networks:
      - {sndlib: atlanta, fields: &stated {mean_failure: 0.01}, labels: &as_stated {rates: stated}}
      - {sndlib: di-yuan, fields: *stated, labels: *as_stated}
      - {sndlib: ta1, fields: *stated, labels: *as_stated}
      - {sndlib: cost266, fields: *stated, labels: *as_stated}
      - {sndlib: pioro40, fields: *stated, labels: *as_stated}
      - {sndlib: atlanta, fields: {mean_failure: 0.04}, labels: &fitted {rates: fitted}}
      - {sndlib: di-yuan, fields: {mean_failure: 0.08}, labels: *fitted}
      - {sndlib: ta1, fields: {mean_failure: 0.07}, labels: *fitted}
      - {sndlib: cost266, fields: {mean_failure: 0.025}, labels: *fitted}
      - {sndlib: pioro40, fields: {mean_failure: 0.025}, labels: *fitted}
    recipe: song-luedtke
    parameters: {risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 500]
      replicate: [0]
    methods:
      - {method: benders-plus, limits: {seconds: 10}}
      - {method: prob-cut, limits: {seconds: 10}}
      - auto

tables:
  headline:
    title: auto against the faster of the paper's methods on each instance
    experiments: headline
    rows: [rates, {by: network, total: All}]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .2f, columns: method}
      - {label: Bound below best, of: bound_gap, columns: method}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .1f
      - {label: Longest of auto, of: time, where: {method: auto}, stat: max, format: .1f}
