cimport cython

from routerd.lab.measures.call_record cimport CallRecord
from routerd.lab.measures.row cimport Row
from routerd.lab.measures.row_order cimport RowOrder

cdef long long _BLANK


@cython.final
cdef class CallRows:
    cdef readonly RowOrder order
    cdef list _names, _steps, _cells
    cdef readonly object digest
    cdef long long _warmup
    cdef bint _plain, _covers_all

    @cython.locals(record=CallRecord, row=Row)
    cpdef add(self, list records)
    cdef _add_first_cells(self, Row row, CallRecord record)
    cdef _add_later_cells(self, Row row, CallRecord record)
    @cython.locals(link=Py_ssize_t)
    cdef _add_route(self, Row row, Py_ssize_t source, tuple links)


cdef long long _or_blank(time) except? -2
