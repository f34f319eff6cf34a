"""The gateway's OSPFv2 state machine. Like the router, it does no I/O and reads no clock."""
