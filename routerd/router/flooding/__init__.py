"""When a router advertises its links, and how advertisements spread."""
