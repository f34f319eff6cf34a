cimport cython

from routerd.router.neighbors.channel cimport ReliableChannel
from routerd.router.link_state.database cimport Database
from routerd.router.neighbors.link_set cimport LinkSet
from routerd.wire.codec cimport Packer, joined
from routerd.wire.layouts cimport Advertisement, Bundle

cdef long long _FEW, _LATE


@cython.final
cdef class Gaps:
    cdef long long _for_refreshes, _for_changes, _phase

    cpdef on_wake(self, long long late)
    @cython.locals(gap=cython.longlong)
    cpdef long long next_turn(self, long long sent_at, bint is_change)


cdef class _Waiting(LinkSet):
    cdef bint is_change
    cdef long long sent_at


cdef class TwoLaneChannel(ReliableChannel):
    cdef readonly LinkSet _topology
    cdef readonly _Waiting _changes, _refreshes
    cdef readonly Database _database
    cdef Gaps _gaps
    cdef list _slow_out

    @cython.locals(link=Py_ssize_t)
    cpdef advertise(self, Advertisement advertisement)
    cpdef advertise_load(self, Advertisement advertisement, bint is_change)
    cpdef bint pass_on(self, Py_ssize_t link, bint is_change) except -1
    cpdef withdraw(self, Py_ssize_t link)
    cpdef transmit(self, long long now)
    cpdef on_leaving(self, Py_ssize_t link)
    cdef _add(self, LinkSet links, Py_ssize_t link)
    @cython.locals(turn=cython.longlong)
    cdef _send_in_turn(self, long long now, _Waiting links)
    @cython.locals(is_clear=bint, has_room=bint, first=cython.longlong, number=cython.longlong)
    cdef _send_slow(self, long long now, _Waiting links)
    @cython.locals(waiting=Py_ssize_t, packed=list)
    cdef _send_links(self, long long now, LinkSet links, Py_ssize_t window)
    @cython.locals(packer=Packer, database=Database, is_whole=bint, packed=list, alone=bytes, room=Py_ssize_t, link=Py_ssize_t, before=Py_ssize_t)
    cdef list _pack(self, LinkSet links)
    cdef Py_ssize_t _flood_size(self) except -1
    cdef Py_ssize_t _window(self, long long now) except -1
