"""The release number, and when this process began to import the package."""

from time import time

VERSION = "0.2.0"
IMPORTED_AT = time()
