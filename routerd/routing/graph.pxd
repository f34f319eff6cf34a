# It has no C types. It is compiled because each route asks it for the network.
