"""From bytes to values: text, numbers, JSON, YAML and XML, read strictly and within limits."""
