"""From cells to a network, one way: a grid, its rows, the role of each column, the links."""
