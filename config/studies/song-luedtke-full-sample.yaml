extends: song-luedtke-full
description: One of the five samples of song-luedtke-full, with a time limit of 20 seconds.

limits: {seconds: 20}

experiments:
  full:
    vary: {replicate: [0]}
  fitted:
    vary: {replicate: [0]}
