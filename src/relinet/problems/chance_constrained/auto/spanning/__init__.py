"""More than two terminals: the bridge formulation."""
