extends: song-luedtke-full
limits: {seconds: 20}
tables:
  speedups:
    title: auto against the fastest of the paper's methods on each instance
    rows: [{by: experiment, label: Rates, names: {full: stated}}, {by: network, total: All}]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .3f, columns: method}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders, benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .1f
