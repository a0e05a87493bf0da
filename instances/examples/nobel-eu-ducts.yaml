# An assumption for the manual's walk-through: the two links of Dublin leave the city in one duct.
shocks:
  - {name: Dublin, links: [e22, e23], probability: 2.0e-5}
