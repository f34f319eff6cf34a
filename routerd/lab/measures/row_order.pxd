cimport cython

from routerd.lab.measures.row cimport Row, read_word

cdef Py_ssize_t _ROWS_IN_A_BLOCK, _NOTE


@cython.final
cdef class RowOrder:
    cdef public object folder
    cdef dict _piles
    cdef Row _pile
    cdef Py_ssize_t _room, _place, _start, _split
    cdef object _aside, _spans

    @cython.locals(pile=Row)
    cpdef Row start(self, long long serial)
    cpdef split(self)
    @cython.locals(size=Py_ssize_t)
    cpdef end(self)
    cdef _set_aside(self)


@cython.locals(rows=list, firsts=list, text=cython.p_char)
@cython.locals(start=Py_ssize_t, end=Py_ssize_t, place=Py_ssize_t, split=Py_ssize_t)
cdef tuple _lay_out(bytes pile)
