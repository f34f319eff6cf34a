"""Each figure is measured beside its peer, in one run. `docs/performance.md` has the results."""
