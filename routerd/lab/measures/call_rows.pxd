cimport cython

from routerd.lab.measures.call_records cimport CallRecord


@cython.final
cdef class CallRows:
    cdef public object folder
    cdef list _names, _steps, _cells, _batch, _spans
    cdef bint _plain
    cdef object _aside

    @cython.locals(record=CallRecord, steps=list, names=list, link=Py_ssize_t, times=list)
    cpdef add(self, list records)
