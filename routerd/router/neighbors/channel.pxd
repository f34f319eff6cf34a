cimport cython

from routerd.router.journal cimport Counters
from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.timers cimport Timers
from routerd.wire.codec cimport Packer, batch
from routerd.wire.layouts cimport Advertisement, Segment

cdef long long _NEVER, _MOST_IN_A_SEGMENT, _FLOOD


cdef class Channel:
    cdef Py_ssize_t _port
    cdef Counters _counters
    cdef Outbox _outbox
    cdef readonly bint is_open, congested

    cpdef signal(self, message)
    cpdef advertise(self, Advertisement advertisement)
    cpdef advertise_load(self, Advertisement advertisement, bint is_change)
    cpdef bint pass_on(self, Py_ssize_t link, bint is_change) except -1
    cpdef withdraw(self, Py_ssize_t link)
    cpdef check(self, Segment segment)
    cpdef tuple accept(self, long long now, Segment segment)


cdef class ReliableChannel(Channel):
    cdef Timers _timers
    cdef Packer _packer
    cdef dict _ready
    cdef readonly dict _queue, _early
    cdef readonly list _unacknowledged
    cdef object _session, _echo
    cdef long long _round_trip, _deviation, _backoff, _wake_at, _resend_at, _ack_at
    cdef long long _signals_queued, _oldest, _suspect, _expected, _owed
    cdef long long _answer_took, _gap, _lossy_until

    cpdef signal(self, message)
    @cython.locals(queued=Py_ssize_t)
    cpdef advertise(self, Advertisement advertisement)
    cpdef check(self, Segment segment)
    cpdef tuple accept(self, long long now, Segment segment)
    cpdef transmit(self, long long now)
    cdef tuple _take_early(self)
    @cython.locals(patience=cython.longlong)
    cdef Py_ssize_t _window(self, long long now) except -1
    @cython.locals(sent=Py_ssize_t, most=Py_ssize_t, queue=dict, waiting=list)
    cdef _send_queued(self, long long now, Py_ssize_t window)
    cdef int _send_new(self, long long now, count, messages) except -1
    cdef Py_ssize_t _flood_size(self) except -1
    cdef int _wake_by(self, long long deadline) except -1
    cpdef _wake(self, long long now, long long deadline)
    cdef int _send(self, long long number, messages) except -1
    @cython.locals(error=cython.longlong)
    cdef int _acknowledged(self, long long now, Py_ssize_t count) except -1
    cdef long long _timeout(self)
