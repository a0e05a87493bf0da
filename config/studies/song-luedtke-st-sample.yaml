extends: song-luedtke-st
description: One of the five samples of song-luedtke-st, with up to 1,000 scenarios and a time limit of 15 seconds.

limits: {seconds: 15}

experiments:
  small:
    vary: {scenarios: [100], replicate: [0]}
  large:
    vary: {scenarios: [100, 1000], replicate: [0]}
