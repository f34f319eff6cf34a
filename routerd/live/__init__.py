"""A lab that stays up: its server, its client, and the registry of labs."""
