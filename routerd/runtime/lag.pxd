# It has no C types. It is compiled because each datagram is recorded here.
