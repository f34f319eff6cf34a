# As wire/layouts.pxd, for the calls that are offered.

from routerd.router.layouts cimport Place

cdef extern class routerd.lab.traffic.arrivals.Offer [check_size error]:
    cdef readonly object at
    cdef readonly Place place
    cdef readonly object scripted, source
