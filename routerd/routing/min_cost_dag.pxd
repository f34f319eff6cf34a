cimport cython

from routerd.routing.graph cimport Graph
from routerd.routing.kernels.dag cimport Dag
from routerd.routing.kernels.network cimport Network
from routerd.wire.layouts cimport Request


@cython.final
cdef class _Extraction:
    cdef readonly bint on_demand
    cdef public list dags
    cdef Graph _graph
    cdef bint _checks
    cdef int _shift
    cdef tuple _bounds

    @cython.locals(index=Py_ssize_t)
    cpdef Py_ssize_t class_of(self, Request request) except -1
    cpdef route(self, Request request, avoid)
    @cython.locals(network=Network, floor=cython.longlong, return_floor=cython.longlong, links=tuple)
    cpdef route_in(self, Dag dag, Request request, avoid)
