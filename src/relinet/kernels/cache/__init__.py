"""Where compiled kernels are kept. Nothing here shapes their machine code, so an edit here compiles nothing anew."""
