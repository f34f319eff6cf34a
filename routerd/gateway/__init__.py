"""Presents a live lab to a real router, as an OSPF-TE area behind one adjacency."""
