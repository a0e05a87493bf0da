# Where and how studies run. Override a setting with `snakemake --config KEY=VALUE` or `relinet run --set KEY=VALUE`.
# README.md, beside this file, lists them all.

study: quick

# Take OR-Library and SNDlib files from a folder instead of downloading them:
# data: ~/networks

# Or download them from elsewhere. Several addresses, between spaces, are tried in turn:
# orlib_url: https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/{name}.txt
# sndlib_url: https://sndlib.put.poznan.pl/download/sndlib-networks-native/{name}.txt

# On a cluster:
# partition: compute
# account: my-project
# qos: normal
# wall_minutes: 720
# max_jobs: 100
