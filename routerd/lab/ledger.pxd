cimport cython


@cython.final
cdef class Record:
    cdef readonly object serial, offer, attempts, reserve, delay_bound, setup_time
    cdef readonly str state
    cdef readonly tuple route
    cdef readonly bint rerouted


@cython.final
cdef class Ledger:
    cdef readonly dict live, watched
    cdef readonly long long opened, in_flight
    cdef public object on_load
    cdef object _on_closed

    @cython.locals(record=Record)
    cpdef on_reports(self, list reports)
    @cython.locals(was=str)
    cpdef move(self, now, Record record, str state)
    @cython.locals(record=Record)
    cpdef close(self)
