cimport cython

from routerd cimport compiled_hints as hints
from routerd.router.books.hop cimport Hop


@cython.final
cdef class FirstHops:
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _mask
    cdef long long _serial
    cdef readonly list cells
    cdef int[::1] _marks

    @cython.locals(cell=Py_ssize_t, hop=Hop)
    cpdef Hop get(self, str call)
    @cython.locals(cell=Py_ssize_t)
    cpdef bint add(self, Hop hop) except -1
    @cython.locals(cell=Py_ssize_t)
    cpdef replace(self, Hop hop)
    @cython.locals(hole=Py_ssize_t, cell=Py_ssize_t, mark=int)
    cpdef remove(self, str call)
    @cython.locals(cell=Py_ssize_t)
    cdef int fetch_cell(self, str call) except -1
    @cython.locals(cell=Py_ssize_t, mark=int)
    cdef int fetch_hop(self, str call) except -1
    @cython.locals(cell=Py_ssize_t)
    cpdef list in_any_order(self)
    cpdef list in_order(self)
    @cython.locals(mark=int, cell=Py_ssize_t, hop=Hop)
    cdef inline Py_ssize_t _cell_of(self, str call) except -1
    cdef _empty(self, Py_ssize_t room)
    @cython.locals(cells=list, marks="int[::1]", old=Py_ssize_t, cell=Py_ssize_t, mark=int)
    cdef _grow(self)


cdef extern from "Python.h":
    ctypedef struct PyASCIIObject:
        Py_hash_t hash
    Py_hash_t PyObject_Hash(object thing) except -1

# As the built-in, but in line once the text knows its hash.
cdef inline Py_hash_t hash(str text) except -1:
    cdef Py_hash_t known = -1 if text is None else (<PyASCIIObject *>text).hash
    return PyObject_Hash(text) if known == -1 else known

cdef inline int _mark_of(str call) except -1
