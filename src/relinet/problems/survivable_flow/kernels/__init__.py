"""Compiled loops for designs that must carry a demand. Capacities are shares of that demand."""
