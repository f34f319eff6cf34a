cimport cython

cdef long long _SECOND, _PLAIN_FROM, _PLAIN_UNTIL
cdef unsigned char _ZERO, _POINT, _COMMA
cdef Py_ssize_t _LONGEST_NUMBER


@cython.final
cdef class Row:
    cdef readonly Py_ssize_t size
    cdef bytearray _bytes
    cdef Py_ssize_t _room

    @cython.locals(line=cython.p_uchar, size=Py_ssize_t, byte=cython.uchar)
    cpdef add(self, bytes text)
    cpdef add_cell(self, bytes text)
    cpdef add_number(self, number)
    @cython.locals(ns=cython.longlong, fraction=cython.longlong, places=int)
    cpdef add_seconds(self, time)
    @cython.locals(shift=int)
    cpdef add_word(self, Py_ssize_t word)
    @cython.locals(size=Py_ssize_t, text=cython.p_char)
    cpdef bytes take(self)
    cdef inline int _add_comma(self) except -1
    @cython.locals(line=cython.p_uchar)
    cdef inline int _add_byte(self, unsigned char byte) except -1
    @cython.locals(line=cython.p_uchar, count=int, rest=cython.ulonglong, place=Py_ssize_t, _=int)
    cdef inline int _add_digits(self, unsigned long long number, int least) except -1
    cdef _grow(self, Py_ssize_t more)


@cython.locals(line=cython.p_uchar, word=Py_ssize_t, byte=Py_ssize_t)
cpdef Py_ssize_t read_word(bytes text, Py_ssize_t at) except -1
