"""Real routers' packet formats, to and from bytes. Nothing here does I/O."""
