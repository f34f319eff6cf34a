cimport cython

from routerd.router.admission cimport Admission, OwnLink
from routerd.router.channel cimport Channel
from routerd.router.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.planner cimport Planner
from routerd.router.reservations cimport Hop, Reservations

cdef int _WEAKEST


@cython.final
cdef class Signalling:
    cdef readonly Reservations reservations
    cdef public object to_source, feedback
    cdef object _on_refusal, _preemption
    cdef list _links, _channels
    cdef dict _ports
    cdef bint _repairs
    cdef Admission _admission
    cdef Planner _planner
    cdef Database _database
    cdef Journal _journal

    cpdef start(self, now, setup)

    @cython.locals(hop=Hop)
    cpdef release(self, now, call, attempt)

    @cython.locals(position=Py_ssize_t, route=tuple)
    cpdef on_setup(self, now, Py_ssize_t port, setup)

    @cython.locals(hop=Hop)
    cpdef on_confirm(self, now, Py_ssize_t port, confirm)

    @cython.locals(hop=Hop)
    cpdef on_failure(self, now, Py_ssize_t port, failure)

    @cython.locals(hop=Hop)
    cpdef on_release(self, now, Py_ssize_t port, release)

    @cython.locals(port=Py_ssize_t, hop=Hop)
    cdef _advance(self, now, Py_ssize_t upstream, setup, terms, Py_ssize_t position)

    @cython.locals(channel=Channel)
    cdef str _refusal(self, now, Py_ssize_t port, setup, terms, rate, buffer)

    @cython.locals(admission=Admission, link=OwnLink)
    cdef _hold(self, now, call, Hop hop)

    cdef _release(self, now, Hop hop, release)
    cdef _answer(self, now, Py_ssize_t upstream, answer, Py_ssize_t came_by=*)

    @cython.locals(channel=Channel)
    cdef _send(self, now, Py_ssize_t port, signal)


cdef _terms_of(setup)
