cimport cython

from routerd cimport compiled_hints as hints
from routerd.router.books.first_hops cimport FirstHops
from routerd.router.layouts cimport Place
from routerd.router.router cimport Router
from routerd.router.source.call cimport Call

cdef Py_ssize_t _AT_A_TIME


@cython.final
cdef class Fetcher:
    cdef list _tables, _parts, _woken
    cdef object _on_ending

    cdef int on_start(self, Router router) except -1
    @cython.locals(place=Place)
    cdef int before_command(self, Router router, command) except -1
    @cython.locals(place=Place, call=Call)
    cdef int after_command(self, Router router, command) except -1
    cdef int on_wake(self, Router router) except -1
    @cython.locals(link=Py_ssize_t)
    cdef int _fetch_setup(self, str call, tuple links) except -1
    @cython.locals(calls=list, router=Router)
    cdef list _next_to_end(self)
    @cython.locals(call=Call, links=tuple, link=Py_ssize_t)
    cdef int _fetch_releases(self, list calls) except -1
    cdef inline FirstHops _table(self, Py_ssize_t link)
