"""Our own method: implicit enumeration with a Lagrangian bound."""
