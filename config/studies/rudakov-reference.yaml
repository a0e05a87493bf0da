extends: rudakov
description: >-
  Rudakov: branch-and-price for the cheapest network that meets a two-terminal reliability. The paper's 660
  instances are not public, so these are drawn as its Sect. 6.1 describes. It allows 10 hours a run. Here A2 has 5
  seconds, and A1 has 1.
limits: {seconds: 5}
experiments:
  paper:
    methods: [{method: price-basic, limits: {seconds: 1}}, price-improved, auto]
