"""What a user would run in place of routerd. Each is a program that prints one line of JSON."""
