cimport cython

from routerd.router.books.admission cimport Admission, OwnLink
from routerd.router.neighbors.channel cimport Channel
from routerd.router.link_state.database cimport Database
from routerd.router.journal cimport Counters, Journal
from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.planner cimport Planner
from routerd.router.books.hop cimport Hop, new_hop, shared_buffer, shared_rate
from routerd.router.books.reservations cimport Reservations
from routerd.wire.layouts cimport Confirm, EngineeredSetup, Release, Request, Setup, Terms

cdef int _WEAKEST, _HERE
cdef Terms _NO_TERMS


cdef class Caller:
    cpdef on_answer(self, long long now, answer)


@cython.final
cdef class Signalling:
    cdef readonly Reservations reservations
    cdef public Caller caller
    cdef public Outbox bare_outbox
    cdef Counters _counters
    cdef public object feedback
    cdef object _on_refusal, _preemption
    cdef int[::1] _links
    cdef list _channels
    cdef bint _repairs
    cdef Admission _admission
    cdef Planner _planner
    cdef Database _database
    cdef Journal _journal

    cpdef start(self, long long now, Setup setup)

    @cython.locals(hop=Hop)
    cpdef release(self, long long now, call, attempt)

    cpdef on_signal(self, long long now, Py_ssize_t port, signal)

    @cython.locals(position=Py_ssize_t, link=Py_ssize_t, came_by=Py_ssize_t, route=tuple, terms=Terms, call=str, back=cython.longlong)
    cpdef on_setup(self, long long now, Py_ssize_t port, Setup setup)

    @cython.locals(hop=Hop)
    cpdef on_confirm(self, long long now, Py_ssize_t port, Confirm confirm)

    @cython.locals(hop=Hop)
    cpdef on_failure(self, long long now, Py_ssize_t port, failure)

    @cython.locals(hop=Hop)
    cpdef on_release(self, long long now, Py_ssize_t port, Release release)

    @cython.locals(port=Py_ssize_t, hop=Hop, request=Request, rate=cython.longlong, back=cython.longlong, buffer=cython.longlong, priority=int)
    cdef _advance(self, long long now, Py_ssize_t upstream, Setup setup, Terms terms, Py_ssize_t position)

    @cython.locals(port=Py_ssize_t)
    cdef Py_ssize_t _port_of(self, int link) except -1

    @cython.locals(extra_hops=cython.longlong, held=tuple)
    cdef str _refusal(self, long long now, Py_ssize_t port, Setup setup, Terms terms, long long rate, long long buffer)

    @cython.locals(admission=Admission, link=OwnLink)
    cdef _hold(self, long long now, Hop hop)

    cdef int _release(self, long long now, Hop hop, Release release) except -1
    cdef int _answer(self, long long now, Py_ssize_t upstream, answer, Py_ssize_t came_by=*) except -1

    cdef inline int _send(self, long long now, Py_ssize_t port, signal) except -1
    cdef inline Channel _channel(self, Py_ssize_t port)


@cython.locals(place=Py_ssize_t, each=Py_ssize_t)
cdef Py_ssize_t _place_of(Py_ssize_t link, tuple route) except -1
cdef Terms _terms_of(Setup setup)
