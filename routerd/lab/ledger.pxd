cimport cython


@cython.final
@cython.no_gc
cdef class Record:
    cdef readonly object offer, reserve, delay_bound, setup_time
    cdef readonly long long serial, attempts
    cdef readonly str state
    cdef readonly tuple route
    cdef readonly bint rerouted


@cython.final
cdef class Ledger:
    cdef readonly dict live, watched
    cdef readonly long long opened, in_flight
    cdef public object on_load
    cdef object _on_closed
    cdef list _closed

    @cython.locals(record=Record)
    cpdef Record open(self, offer)
    @cython.locals(record=Record, state=str)
    cpdef on_reports(self, list reports)
    @cython.locals(was=str)
    cpdef move(self, now, Record record, str state)
    @cython.locals(record=Record)
    cpdef close(self)
    cdef _hand_over(self, Py_ssize_t least)
