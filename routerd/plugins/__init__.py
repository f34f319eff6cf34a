"""Users' own algorithms and triggers: what they subclass, how they are loaded and called."""
