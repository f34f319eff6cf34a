cimport cython

from routerd.lab.layouts cimport Offer
from routerd.lab.measures.call_records cimport CallRecords


@cython.final
cdef class Placing:
    cdef readonly object recent
    cdef object _runtime, _skip_to, _command
    cdef CallRecords _calls
    cdef set _dead
    cdef bint _is_live

    cpdef place(self, Offer offer)
    @cython.locals(placed=Py_ssize_t, offer=Offer, at=cython.longlong)
    cpdef tuple place_in_a_row(self, traffic, Py_ssize_t most, long long until, long long ready_at)
