description: >-
  Design to an availability target, which none of the five papers treats beyond two terminals. The backbones are
  SNDlib's, as topohub has them, and are built from scratch. Their risks are 2 and 10 times the unreliability of the
  whole network. The upgrades and the complete graphs are generated.

limits: {seconds: 60}

experiments:
  abilene:
    <<: &backbone {problem: min-cost-reliable, limits: {seconds: 30}}
    networks: [{topohub: sndlib/abilene, read: &rate {failure_per_km: 4.5e-6}}]
    vary: {risk: [1.525e-03, 7.626e-03]}
  cost266:
    <<: *backbone
    networks: [{topohub: sndlib/cost266, read: *rate}]
    vary: {risk: [8.361e-05, 4.180e-04]}
  geant:
    <<: *backbone
    networks: [{topohub: sndlib/geant, read: *rate}]
    vary: {risk: [2.019e-03, 1.009e-02]}
  germany50:
    <<: *backbone
    networks: [{topohub: sndlib/germany50, read: *rate}]
    vary: {risk: [4.623e-06, 2.312e-05]}
  janos-us:
    <<: *backbone
    networks: [{topohub: sndlib/janos-us, read: *rate}]
    vary: {risk: [1.197e-04, 5.984e-04]}
  janos-us-ca:
    <<: *backbone
    networks: [{topohub: sndlib/janos-us-ca, read: *rate}]
    vary: {risk: [9.162e-05, 4.581e-04]}
  nobel-eu:
    <<: *backbone
    networks: [{topohub: sndlib/nobel-eu, read: *rate}]
    vary: {risk: [1.827e-04, 9.133e-04]}
  nobel-germany:
    <<: *backbone
    networks: [{topohub: sndlib/nobel-germany, read: *rate}]
    vary: {risk: [3.263e-06, 1.631e-05]}
  nobel-us:
    <<: *backbone
    networks: [{topohub: sndlib/nobel-us, read: *rate}]
    vary: {risk: [6.447e-05, 3.223e-04]}
  polska:
    <<: *backbone
    networks: [{topohub: sndlib/polska, read: *rate}]
    vary: {risk: [3.230e-06, 1.615e-05]}
  norway:
    <<: *backbone
    networks: [{topohub: sndlib/norway, read: *rate}]
    vary: {risk: [1.998e-06, 9.992e-06]}
  india35:
    <<: *backbone
    networks: [{topohub: sndlib/india35, read: *rate}]
    vary: {risk: [6.380e-09, 3.190e-08]}
  zib54:
    <<: *backbone
    networks: [{topohub: sndlib/zib54, read: *rate}]
    vary: {risk: [4.004e-04, 2.002e-03]}
  atlanta:
    <<: *backbone
    networks: [{topohub: sndlib/atlanta, read: *rate}]
    vary: {risk: [3.819e-06, 1.909e-05]}
  france:
    <<: *backbone
    networks: [{topohub: sndlib/france, read: *rate}]
    vary: {risk: [5.155e-06, 2.578e-05]}
  giul39:
    <<: *backbone
    networks: [{topohub: sndlib/giul39, read: *rate}]
    vary: {risk: [4.379e-09, 2.189e-08]}
  newyork:
    <<: *backbone
    networks: [{topohub: sndlib/newyork, read: *rate}]
    vary: {risk: [4.474e-07, 2.237e-06]}
  pioro40:
    <<: *backbone
    networks: [{topohub: sndlib/pioro40, read: *rate}]
    vary: {risk: [5.134e-12, 2.567e-11]}
  sun:
    <<: *backbone
    networks: [{topohub: sndlib/sun, read: *rate}]
    vary: {risk: [5.881e-07, 2.941e-06]}
  ta1:
    <<: *backbone
    networks: [{topohub: sndlib/ta1, read: *rate}]
    vary: {risk: [3.506e-07, 1.753e-06]}
  ta2:
    <<: *backbone
    networks: [{topohub: sndlib/ta2, read: *rate}]
    vary: {risk: [3.487e-04, 1.744e-03]}
  upgrades:
    problem: min-cost-reliable
    networks:
      - generator: upgrade
        name: "{sites} sites at {site_risk}"
        parameters: {sites: 50}
        vary: {site_risk: [1.0e-5, 3.0e-6, 1.0e-6], seed: [11, 12, 13, 14, 15]}
  large-upgrades:
    problem: min-cost-reliable
    networks:
      - generator: upgrade
        name: "{sites} sites at {site_risk}"
        parameters: {sites: 200, ducts: 80}
        vary: {site_risk: [1.0e-5, 3.0e-6], seed: [11, 12]}
    limits: {seconds: 300}
  complete:
    problem: min-cost-reliable
    networks:
      - generator: complete-graph
        name: "K{nodes} at {failure}"
        vary: {nodes: [15, 20, 25], failure: [0.05, 0.1], seed: [11, 12, 13]}
    parameters: {risk: 0.05}

tables:
  backbones:
    title: Backbones from scratch, with all nodes as terminals
    experiments: [abilene, cost266, geant, germany50, janos-us, janos-us-ca, nobel-eu, nobel-germany, nobel-us, polska, norway, india35, zib54, atlanta, france, giul39, newyork, pioro40, sun, ta1, ta2]
    rows: [{by: network, label: Network, total: All}]
    values: &effort
      - {label: Runs}
      - {label: Closed, where: {solved: true}}
      - {label: Mean seconds, of: time, format: .2f}
      - {label: Most seconds, of: time, stat: max, format: .2f}
      - {label: Root gap, of: root_gap, format: .1%}
      - {label: Largest gap, of: gap, stat: max, format: .1%}
      - {label: Tree nodes, of: nodes, format: .0f}
    notes: Links fail at 4.5e-6 a km. Where SNDlib's positions are not geographic, a length is in their units.
  upgrades:
    title: Generated upgrades, with ducts and a target for each site
    experiments: [upgrades, large-upgrades]
    rows: [{by: network, label: Network}]
    values: *effort
  complete:
    title: Generated complete graphs at the risk 0.05
    experiments: complete
    rows: [{by: network, label: Network}]
    values: *effort
