cimport cython

from routerd cimport compiled_hints as hints
from routerd.lab.layouts cimport Offer
from routerd.lab.measures.call_record cimport CallRecord
from routerd.router.call_report cimport CallReport

cdef Py_ssize_t _CLOSED_AT_A_TIME


@cython.final
cdef class CallRecords:
    cdef readonly dict live, watched
    cdef readonly long long opened, in_flight
    cdef public object on_load, on_change, on_up
    cdef readonly object recovery
    cdef readonly list tunnels
    cdef object _on_closed
    cdef list _closed

    @cython.locals(record=CallRecord)
    cpdef CallRecord open(self, Offer offer)
    @cython.locals(record=CallRecord, report=CallReport)
    cpdef on_reports(self, list reports)
    cpdef fetch(self, list calls)
    cpdef move(self, long long now, CallRecord record, str state)
    @cython.locals(record=CallRecord)
    cpdef close(self, long long now)
    cdef int _come_up(self, CallRecord record, CallReport report) except -1
    cdef int _leave_state(self, long long now, CallRecord record) except -1
    cdef int _hand_over(self, Py_ssize_t least) except -1
