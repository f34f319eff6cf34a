cimport cython

from routerd.router.link_state.database cimport Database
from routerd.wire.layouts cimport Advertisement, Confirm, LoadUpdate, Request, Segment, Setup


@cython.final
cdef class Ranges:
    cdef long long _number, _router_count, _link_count
    cdef Database _database
    cdef list _links
    cdef frozenset _own
    cdef bint _floods, _takes_feedback

    cpdef check(self, Py_ssize_t port, Segment segment)
    cdef bint _fits(self, link, message) except -1
    @cython.locals(
        source=cython.longlong, target=cython.longlong, count=cython.longlong, number=cython.longlong,
        sequence=cython.longlong, epoch=cython.longlong, available=cython.longlong, capacity=cython.longlong,
    )
    cpdef bint _advertisement_fits(self, link, Advertisement news) except -1
    @cython.locals(number=cython.longlong, sequence=cython.longlong, epoch=cython.longlong)
    cdef bint _load_update_fits(self, link, LoadUpdate update) except -1
    @cython.locals(route=tuple, request=Request, position=Py_ssize_t, ends_here=bint)
    cpdef _setup_fits(self, link, Setup setup)
    cpdef _confirm_fits(self, link, Confirm confirm)
    @cython.locals(number=cython.longlong)
    cdef bint _are_links(self, tuple numbers) except -1
