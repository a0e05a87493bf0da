extends: max-reliability-headline.yaml
description: max-reliability's auto against the paper's method, and alone at ten times the scenarios and the links.

experiments:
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
