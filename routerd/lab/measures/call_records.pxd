cimport cython


@cython.final
@cython.no_gc
cdef class CallRecord:
    cdef readonly object offer, reserve, delay_bound, setup_time
    cdef readonly long long serial, attempts
    cdef readonly str state
    cdef readonly tuple route
    cdef readonly bint rerouted


@cython.final
cdef class CallRecords:
    cdef readonly dict live, watched
    cdef readonly long long opened, in_flight
    cdef public object on_load
    cdef object _on_closed
    cdef list _closed

    @cython.locals(record=CallRecord)
    cpdef CallRecord open(self, offer)
    @cython.locals(record=CallRecord, state=str)
    cpdef on_reports(self, list reports)
    @cython.locals(was=str)
    cpdef move(self, now, CallRecord record, str state)
    @cython.locals(record=CallRecord)
    cpdef close(self)
    cdef _hand_over(self, Py_ssize_t least)
