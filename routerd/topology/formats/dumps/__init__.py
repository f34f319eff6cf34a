"""Real routers' traffic-engineering (TE) databases: as they print them, and as they flood them."""
