cimport cython

from routerd.router.neighbors.channel cimport Channel
from routerd.router.link_state.database cimport Database
from routerd.wire.layouts cimport Bundle, Segment
from routerd.wire.rows cimport RowReader


@cython.final
cdef class Sifter:
    cdef Database _database
    cdef long long _link_count
    cdef list _known

    cpdef Segment sift(self, Segment segment)
    cpdef withdraw_known(self, Channel channel)
    @cython.locals(sifted=list)
    cdef tuple _with_news(self, tuple messages)
    @cython.locals(order=int)
    cdef _add_news(self, RowReader row, list sifted)
