"""From a study's YAML file to stored runs: configuration, plan, shards, isolated runs, store."""
