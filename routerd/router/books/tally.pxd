cimport cython

from routerd cimport compiled_hints as hints
from routerd.router.books.hop cimport Hop
from routerd.router.books.reservations cimport Reservations

cdef int _HERE


@cython.final
cdef class Tally:
    cdef readonly list rates, by_priority, ending
    cdef readonly long long buffer

    @cython.locals(firsts=list, first=Hop)
    cpdef add(self, Reservations reservations)
    cdef _add_shared(self, Reservations reservations, call)
    cdef _add_rate(self, call, Py_ssize_t port, long long rate, Py_ssize_t priority)
