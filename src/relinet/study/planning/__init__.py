"""From a study to its runs: which are stored, and how the rest are divided into jobs."""
