cimport cython

from routerd.router.books.admission cimport Admission
from routerd.router.books.first_hops cimport FirstHops
from routerd.router.books.hop cimport Hop, shared_buffer, shared_rate


@cython.final
cdef class Reservations:
    cdef readonly FirstHops first
    cdef readonly dict further
    cdef public object on_change
    cdef Admission _admission

    @cython.locals(hop=Hop)
    cpdef tuple of(self, str call)

    @cython.locals(hop=Hop)
    cpdef Hop find(self, str call, long long attempt)

    @cython.locals(others=tuple)
    cpdef hold(self, long long now, Hop hop)

    @cython.locals(others=tuple)
    cpdef clear(self, long long now, Hop hop)

    @cython.locals(call=str, out=cython.longlong, back=cython.longlong, buffer=cython.longlong)
    cdef inline int _book(self, long long now, Hop hop, tuple others, int sign) except -1
