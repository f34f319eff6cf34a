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
    cpdef int add(self, bytes text) except -1
    cpdef int add_comma(self) except -1
    cpdef int add_cell(self, bytes text) except -1
    @cython.locals(line=cython.p_uchar, size=Py_ssize_t, letter=Py_UCS4)
    cpdef int add_ascii(self, str text) except -1
    cpdef int add_number(self, long long number) except -1
    @cython.locals(whole=cython.ulonglong, fraction=cython.ulonglong, places=int)
    cpdef int add_seconds(self, long long time) except -1
    @cython.locals(line=cython.p_uchar, size=Py_ssize_t)
    cpdef int add_word(self, Py_ssize_t word) except -1
    @cython.locals(size=Py_ssize_t, text=cython.p_char)
    cpdef bytes take(self)
    @cython.locals(line=cython.p_uchar)
    cdef inline int _add_byte(self, unsigned char byte) except -1
    @cython.locals(line=cython.p_uchar, start=Py_ssize_t, place=Py_ssize_t)
    cdef inline int _add_digits(self, unsigned long long number, int count) except -1
    cdef _grow(self, Py_ssize_t more)


@cython.locals(count=int, bound=cython.ulonglong)
cdef int _count_digits(unsigned long long number) noexcept

@cython.locals(line=cython.p_uchar, word=Py_ssize_t, byte=Py_ssize_t)
cpdef Py_ssize_t read_word(bytes text, Py_ssize_t at) except -1
