"""Route selection: one module for each algorithm, behind one interface."""
