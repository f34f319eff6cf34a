cimport cython

from routerd.router.books.admission cimport Admission, OwnLink, Watcher
from routerd.router.link_state.database cimport Database
from routerd.router.flooding.flooding cimport Origin
from routerd.router.journal cimport Journal
from routerd.router.flooding.judging cimport Judging
from routerd.router.timers cimport Timers
from routerd.router.link_state.trigger cimport Trigger


@cython.final
cdef class _Advertised:
    cdef OwnLink link
    cdef long long sequence, epoch
    cdef Trigger trigger, buffer
    cdef tuple by_priority
    cdef Judging judging
    cdef long long held_until
    cdef readonly bint waiting
    cdef str owed


cdef class Advertiser(Watcher):
    cdef object _config, _policy, _phase
    cdef long long _hold_down
    cdef Origin _origin
    cdef Admission _admission
    cdef Timers _timers
    cdef Journal _journal
    cdef Database _database
    cdef tuple _ports
    cdef public bint finished, is_behind

    @cython.locals(state=_Advertised)
    cpdef tuple parts(self, Py_ssize_t port)
    @cython.locals(state=_Advertised)
    cpdef start(self, long long now, phase)
    @cython.locals(state=_Advertised)
    cpdef on_topology(self, long long now, port)
    @cython.locals(state=_Advertised)
    cpdef on_change(self, long long now, Py_ssize_t port)
    @cython.locals(state=_Advertised)
    cpdef advertise(self, long long now, _)
    @cython.locals(state=_Advertised)
    cpdef set_flooding(self, long long now, change)
    @cython.locals(state=_Advertised)
    cdef int _set_trigger(self, share) except -1
    @cython.locals(state=_Advertised)
    cdef int _set_hold_down(self, long long hold_down) except -1
    @cython.locals(state=_Advertised)
    cdef int _consult(self, judge) except -1
    @cython.locals(state=_Advertised)
    cpdef _on_period(self, long long now)
    cdef bint _is_unchanged(self, _Advertised state) except -1
    cdef bint _is_news(self, long long now, _Advertised state) except -1

    @cython.locals(link=OwnLink, trigger=Trigger, priority=int)
    cdef bint _is_news_by_priority(self, _Advertised state) except -1

    @cython.locals(link=OwnLink, trigger=Trigger)
    cdef tuple _triggers_by_priority(self, _Advertised state)

    @cython.locals(link=OwnLink)
    cdef _offer(self, long long now, _Advertised state, str cause)
    cpdef _on_hold_down_end(self, long long now, _Advertised state)

    @cython.locals(link=OwnLink, trigger=Trigger, priority=int)
    cdef _note(self, long long now, _Advertised state, str cause)
