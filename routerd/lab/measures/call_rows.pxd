cimport cython

from routerd.lab.measures.call_record cimport CallRecord

cdef int _WEAKEST


@cython.final
cdef class CallRows:
    cdef public object folder
    cdef list _names, _steps, _cells, _batch, _spans
    cdef readonly object digest
    cdef object _warmup
    cdef bint _plain, _covers_all
    cdef object _aside

    @cython.locals(record=CallRecord, times=list)
    cpdef add(self, list records)

    @cython.locals(steps=list, link=Py_ssize_t)
    cdef str _route(self, source, tuple links)

    @cython.locals(in_warmup=bint, outage=str)
    cdef str _later_cells(self, CallRecord record)
