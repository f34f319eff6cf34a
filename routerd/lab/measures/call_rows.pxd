cimport cython

from routerd.lab.layouts cimport Offer
from routerd.lab.measures.call_record cimport CallRecord
from routerd.lab.measures.row cimport Row
from routerd.router.layouts cimport Place
from routerd.router.queues cimport Heap

cdef Py_ssize_t _ROWS_IN_A_BLOCK


@cython.final
cdef class CallRows:
    cdef public object folder
    cdef list _names, _steps, _cells, _spans
    cdef readonly object digest
    cdef object _warmup, _aside
    cdef bint _plain, _covers_all
    cdef Row _row
    cdef Heap _batch

    @cython.locals(record=CallRecord, split=Py_ssize_t)
    cpdef add(self, list records)
    @cython.locals(offer=Offer, place=Place)
    cdef _add_first_cells(self, Row row, CallRecord record)
    cdef _add_later_cells(self, Row row, CallRecord record)
    @cython.locals(link=Py_ssize_t)
    cdef _add_route(self, Row row, Py_ssize_t source, tuple links)
    @cython.locals(rows=list, covered=list, row=bytes, split=Py_ssize_t, number=Py_ssize_t)
    cdef bytes _merge_block(self, Heap fronts, list batches)


@cython.locals(block=list, serial=cython.longlong, split=cython.longlong)
cdef list _take_block(Heap batch)
@cython.locals(line=tuple)
cdef _take_next(Heap fronts, list batches, Py_ssize_t number)
