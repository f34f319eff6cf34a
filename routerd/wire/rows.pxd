cimport cython
from libc.stdint cimport int64_t

cdef long long _LOAD, _DOWN, _UP, _MAX_AMOUNT, _MAX_NUMBER, _MAX_METRIC
cdef Py_ssize_t _LONGEST_NUMBER, _NUMBERS_A_ROW


@cython.final
cdef class RowWriter:
    cdef public Py_ssize_t size
    cdef bytearray _bytes
    cdef unsigned char[::1] _view

    cpdef start_row(self, long long link, long long epoch, long long sequence, long long available)
    cpdef end_load(self)
    cpdef end_link(self, bint up, Py_ssize_t source, Py_ssize_t target, long long ordinal, long long capacity, long long delay, long long metric, list names)
    @cython.locals(size=Py_ssize_t, rows=cython.p_char)
    cpdef bytes take(self)
    @cython.locals(place=Py_ssize_t)
    cdef inline void _add(self, unsigned long long number) noexcept
    @cython.locals(text=bytes, byte=cython.uchar)
    cdef int _add_name(self, str name) except -1
    cdef inline int _make_room(self, Py_ssize_t more) except -1


@cython.final
cdef class RowReader:
    cdef readonly long long link, epoch, sequence
    cdef long long _available, _kind, _source, _target, _ordinal, _capacity, _delay, _metric
    cdef Py_ssize_t _place, _end, _names_at
    cdef bytes _rows
    cdef const unsigned char* _view

    cpdef bint read(self) except -1
    cpdef message(self)
    @cython.locals(number=cython.longlong, byte=cython.longlong, shift=int)
    cdef inline int64_t _number(self, long long most) except -1
    @cython.locals(length=Py_ssize_t)
    cdef Py_ssize_t _skip_name(self) except -1
    @cython.locals(start=Py_ssize_t, name=str)
    cdef str _name(self)
