cimport cython

from routerd.routing.graph cimport Graph
from routerd.routing.kernels.dag cimport Dag, Layers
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


@cython.final
cdef class _Building:
    cdef Graph _graph
    cdef Layers _layers
    cdef tuple _costings
    cdef int _source, _parents
    cdef bint _prunes

    @cython.locals(layers=Layers)
    cpdef Dag on_demand(self, widths, Py_ssize_t index)
    @cython.locals(graph=Graph)
    cpdef widths(self, refused)
    @cython.locals(known=dict)
    cdef Dag _build(self, Layers layers, Py_ssize_t index)
    @cython.locals(graph=Graph)
    cdef Layers _layers_for(self, Network network, widths)
