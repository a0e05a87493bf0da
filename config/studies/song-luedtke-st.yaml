description: >-
  Song and Luedtke (2013), Sect. 4.2: a path must lead from the first node of an OR-Library graph to the last in 95% of
  the scenarios. The authors' samples and terminals are not published: the failures are drawn anew by their recipe.

limits: {seconds: 3600, memory_mb: 2900}

experiments:
  small:
    problem: chance-constrained
    networks: &graphs
      - {orlib: rcsp1, labels: {paper_name: rcsp1, vertices: 100, arcs: 955}}
      - {orlib: rcsp5, labels: {paper_name: rcsp3, vertices: 100, arcs: 990}}
      - {orlib: rcsp9, labels: {paper_name: rcsp5, vertices: 200, arcs: 2040}}
      - {orlib: rcsp13, labels: {paper_name: rcsp7, vertices: 200, arcs: 2080}}
    recipe: song-luedtke
    parameters: &recipe {mean_failure: 0.1, first_to_last: true, risk: 0.05, fresh_samples: 0}
    vary:
      scenarios: [100, 200, 300]
      replicate: [0, 1, 2, 3, 4]
    methods: [extended, benders]
  large:
    problem: chance-constrained
    networks: *graphs
    recipe: song-luedtke
    parameters: *recipe
    vary:
      scenarios: [100, 1000, 2000, 5000]
      replicate: [0, 1, 2, 3, 4]
    methods: [benders, benders-plus, prob-cut, auto]

published:
  table3: song-luedtke-table3.csv
  table4: song-luedtke-table4.csv
  table5: song-luedtke-table5.csv

tables:
  table2:
    title: The graphs
    rows: network
    values:
      - {label: Name in the paper, of: paper_name, stat: list}
      - {label: "|V|", of: vertices, format: .0f}
      - {label: "|A|", of: arcs, format: ",.0f"}
    notes: The paper's graphs are matched to the OR-Library's files by their size.
  table3:
    title: The extended formulation and Benders on small samples
    experiments: small
    published: table3
    rows: &rows [network, {by: scenarios, label: "|N|"}]
    columns: method
    values:
      - {label: "#", where: {solved: true}, paper: solved}
      - {label: "#Mem", where: {method: extended, status: memory}, paper: memory}
      - {label: AvgT, of: seconds, where: {solved: true}, format: .1f, paper: time}
      - {label: AvgG, of: gap, where: &open {method: extended, status: feasible}, format: .1%, paper: gap}
      - {label: Bound below best, of: bound_gap, where: *open}
    notes: >-
      AvgT is over the runs that were solved, and the gaps over those that reached the time limit. AvgG is to the run's
      own design, which may still be the one that builds every link.
  table4:
    title: Average time and nodes of the branch-and-cut methods
    experiments: large
    published: table4
    rows: *rows
    columns: method
    values:
      - {label: "#", where: {solved: true}, paper: solved}
      - {label: AvgT, of: time, format: .2f, bold: min, paper: time}
      - {label: AvgN, of: nodes, where: {solved: true}, format: ",.1f", paper: nodes}
    notes: In AvgT a run that is not solved counts as its time limit. AvgN is over the runs that were solved.
  table5:
    title: Average root gap, root time and number of cuts
    experiments: large
    published: table5
    rows: *rows
    columns: method
    values:
      - {label: AvgR, of: root_gap, format: .1%, paper: root_gap}
      - {label: AvgR-T, of: root_seconds, format: .2f, paper: root_time}
      - {label: AvgNC, of: cuts, where: {solved: true}, format: ",.1f", paper: cuts}
    notes: A run that reaches its time limit in the root counts with the bound that it had then.
