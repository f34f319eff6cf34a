# As wire/layouts.pxd, for what a router is told of each call.

from routerd.wire.layouts cimport Request

cdef extern class routerd.router.commands.Place [check_size error]:
    cdef readonly object attempts
    cdef readonly str call
    cdef readonly object hold
    cdef readonly Request request
    cdef readonly object terms

cdef extern class routerd.routing.algorithm.Route [check_size error]:
    cdef readonly object delay_bound
    cdef readonly tuple links
    cdef readonly object packet, reserve
