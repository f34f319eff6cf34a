"""Which build of the kernels is running."""

from routerd.routing.kernels import network

BUILD = "pure Python" if network.__file__.endswith(".py") else "compiled"
