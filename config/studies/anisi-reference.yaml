extends: anisi
description: >-
  Anisi and Salehi Fathabadi (2015): Benders decomposition for a flow that survives partial failures. The paper's
  networks are not public, so these are drawn as its Sect. 4 describes, with a quarter of the arcs failing in each
  scenario unless a table says otherwise. The tables that compare times allow a run 30 seconds.
experiments:
  table1: {limits: {seconds: 30}}
  shares: {limits: {seconds: 30}}
