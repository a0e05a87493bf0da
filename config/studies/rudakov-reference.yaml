extends: rudakov
description: >-
  Rudakov: branch-and-price for the cheapest network that meets a two-terminal reliability. The paper's 660
  instances are not public, so these are drawn as its Sect. 6.1 describes. It allows 10 hours a run. Here A2 has 5
  seconds, and A1 has 1.
limits: {seconds: 5}
experiments:
  paper:
    methods: [{method: price-basic, limits: {seconds: 1}}, price-improved, auto]
tables:
  speedups:
    title: auto against A2, by risk
    experiments: paper
    where: {method: [price-improved, auto]}
    rows: [{by: risk, label: Risk, format: .0e, total: All}]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - {label: Seconds, of: time, stat: geomean, format: .4f, columns: method}
      - {label: Speed-up, of: time, where: {method: auto}, versus: {method: price-improved}, compare: speedup, format: .1f}
  improvement:
    title: A1 and A2 on the instances that both solve
    experiments: paper
    where: {solved: true, method: [price-basic, price-improved]}
    throughout: method
    rows: method
    values:
      - {label: Instances}
      - {label: Tree nodes, of: nodes, format: .1f}
      - {label: Seconds, of: time, stat: geomean, format: .4f}
