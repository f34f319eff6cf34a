"""A control-plane emulator for QoS routing."""
