extends: hop-resilient-headline.yaml
description: >-
  auto against Arslan and Laporte's best setting with either separator, and against their compact model, on 45 runs of
  their first group. The networks are look-alikes of theirs.

experiments:
  group1:
    methods:
      - auto
      - {method: resilient-cut, options: {separator: combinatorial}, label: combinatorial, limits: {seconds: 30}}
      - {method: resilient-cut, label: setting 12, limits: {seconds: 30}}
      - {method: arc-flow, label: M1, limits: {seconds: 8}}

  growth:
    problem: hop-resilient
    recipe: arslan-laporte
    networks:
      - generator: diagonal-grid
        name: "{side}×{side}, {demands} demands"
        parameters: {reach: 7, seed: 1}
        cases: [{side: 10, demands: 5}, {side: 30, demands: 5}, {side: 30, demands: 30}]
    parameters: {scheme: cost, primary_slack: 1, backup_slack: 1}
    cases: [{resilience: 0.95, base_reliability: 0.9}, {resilience: 0.99, base_reliability: 0.85}]
    limits: {seconds: 55}

tables:
  speedups:
    title: auto against the faster separator on each instance, and against M1
    experiments: group1
    rows: [{by: resilience, label: P, total: All}, {by: base_reliability, label: p_base}]
    values:
      - {label: Solved, where: {solved: true}, columns: method}
      - label: Over the faster separator
        of: time
        where: {method: auto}
        versus: {method: [setting 12, combinatorial]}
        partners: min
        compare: speedup
        format: .1f
      - {label: Over M1, of: time, where: {method: auto}, versus: {method: M1}, compare: speedup, format: .1f}
    notes: The limits are 120 s for auto, 30 s for setting 12 with either separator, and 8 s for M1.
  growth:
    title: auto at ten times the links, and at six times the demands
    experiments: growth
    rows: [network, {by: resilience, label: P}]
    values:
      - {label: Status, of: status, stat: list}
      - {label: Check, of: check, stat: list}
      - {label: Cost, of: objective, format: ",.0f"}
      - {label: Bound, of: bound, format: ",.1f"}
      - {label: Gap, of: gap}
      - {label: Seconds, of: seconds, format: .1f}
      - {label: Peak memory (MB), of: peak_memory_mb, format: ",.0f"}
