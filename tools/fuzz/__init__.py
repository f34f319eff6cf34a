"""Fuzzers for the decoder and for `Router.receive`."""
