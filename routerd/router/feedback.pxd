cimport cython

from routerd.router.books.admission cimport OwnLink
from routerd.router.books.hop cimport Hop
from routerd.router.books.reservations cimport Reservations
from routerd.routing.kernels.beliefs cimport Beliefs, level_of

cdef int _LATELY


@cython.final
cdef class RecentMean:
    cdef double _mean
    cdef int _count

    cpdef double add(self, double value) except? -1


@cython.final
cdef class Feedback:
    cdef Beliefs _beliefs
    cdef Reservations _reservations
    cdef RecentMean _confirmed_rate, _released_rate, _released_volume
    cdef object _algorithm
    cdef str _extent
    cdef list _own
    cdef dict _ports, _confirmed_at
    cdef tuple _links
    cdef bytes _levels

    cpdef on_answer(self, now, upstream, answer, came_by)

    @cython.locals(rate=double, holding=double)
    cpdef on_release(self, now, call, Hop hop)

    @cython.locals(hop=Hop)
    cdef _note_confirmed(self, now, call, attempt)

    @cython.locals(link=OwnLink, told=list)
    cdef bint _add_own(self, upstream, port) except -1
