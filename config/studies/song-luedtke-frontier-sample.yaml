extends: song-luedtke-frontier
description: Two of the five samples of song-luedtke-frontier.

experiments:
  low:
    vary: {seed: [0, 1]}
  high:
    vary: {seed: [0, 1]}
