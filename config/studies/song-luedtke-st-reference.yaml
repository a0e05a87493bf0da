extends: song-luedtke-st
limits: {seconds: 20}
experiments:
  small:
    methods: [extended, benders, auto]
    limits: {seconds: 10}
tables:
  table3:
    where: {method: [extended, benders]}
  table4: &ordered {columns: &methods {by: method, order: [benders, benders-plus, prob-cut, auto]}}
  table5: *ordered
  speedups:
    title: auto against the fastest of the paper's methods on each instance
    experiments: large
    rows: [{by: scenarios, label: "|N|", total: All}]
    values:
      - {label: Solved, where: {solved: true}, columns: *methods}
      - {label: Seconds, of: time, stat: geomean, format: .3f, columns: *methods}
      - label: Speed-up
        of: time
        where: {method: auto}
        versus: {method: [benders, benders-plus, prob-cut]}
        partners: min
        compare: speedup
        format: .0f
