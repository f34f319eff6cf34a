"""Each figure is measured beside its peer, in one run, for `docs/reference/performance.md`."""
