"""What code a run executes, so that it is stale when that changes and only then."""
