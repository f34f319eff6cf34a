"""Control channels: a stream of msgpack messages over a Unix socket, or over TCP to a worker.

1. A socket's file is private to its owner.
2. A client first shows the lab's credential. Until it has, nothing that it sends is parsed.
3. A stranger is dropped at a wrong credential, or when newer strangers need the room.
4. A message that is too long or malformed ends its connection, and nothing else.
5. What a peer sent before it died is still delivered, before its death is.
"""
