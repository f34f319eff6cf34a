"""What happens if any one thing fails: `routerd failures`."""
