cimport cython

from routerd.lab.ledger cimport Record


@cython.final
cdef class CallRows:
    cdef public object folder
    cdef list _names, _steps, _cells, _batch, _spans
    cdef bint _plain
    cdef object _aside

    @cython.locals(record=Record, steps=list, names=list, link=Py_ssize_t, times=list)
    cpdef add(self, list records)
