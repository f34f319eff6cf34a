cimport cython


@cython.final
cdef class Packer:
    cdef object _message
    cdef bytes _packed

    cpdef bytes pack(self, message)


@cython.locals(end=Py_ssize_t, room=Py_ssize_t, count=object)
cpdef tuple batch(list packed, Py_ssize_t start)


@cython.final
cdef class _Window:
    cdef object incarnation, newest, seen

    cdef bint admit(self, incarnation, serial) except -1


@cython.final
cdef class Codec:
    cdef object _signer, _incarnation
    cdef list _links, _serials, _windows
    cdef dict _ports

    @cython.locals(window=_Window, body=bytes)
    cpdef bytes seal(self, Py_ssize_t port, message, due=*)
    cpdef tuple open(self, bytes datagram)
    @cython.locals(window=_Window)
    cpdef tuple open_body(self, bytes datagram)
    cdef bytes _sign(self, bytes body)
