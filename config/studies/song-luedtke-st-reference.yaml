extends: song-luedtke-st
limits: {seconds: 30}
experiments:
  small:
    methods: [{method: extended, limits: {seconds: 15}}, benders, auto]
tables:
  table3:
    where: {method: [extended, benders]}
  speedups:
    title: auto against the fastest of the paper's methods on each instance
    experiments: large
    rows: [{by: scenarios, label: "|N|", total: All}]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .3f, columns: method}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders, benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .0f
