cimport cython

from routerd.router.books.admission cimport OwnLink
from routerd.router.link_state.trigger cimport Trigger


@cython.final
cdef class Judging:
    cdef object _judge, _capacity
    cdef OwnLink _link
    cdef Trigger _gate
    cdef long long _at, _said
    cdef tuple _unreserved

    cpdef advertised(self, long long now)
    @cython.locals(link=OwnLink)
    cpdef bint is_news(self, long long now) except -1
    @cython.locals(link=OwnLink)
    cdef bint _is_news_by_priority(self, long long now) except -1
    @cython.locals(gate=Trigger)
    cdef bint _fires(self, long long now, long long left, long long said) except -1
