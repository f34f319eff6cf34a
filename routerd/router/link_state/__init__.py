"""What a router believes of every link."""
