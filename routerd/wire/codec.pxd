cimport cython

from routerd.wire.layouts cimport Advertisement, Body, EngineeredAdvertisement, LoadUpdate
from routerd.wire.rows cimport RowWriter

cdef Py_ssize_t _BODY_START
cdef bytes _PREFIX
cdef object _encode, _decode


@cython.final
cdef class Packer:
    cdef readonly RowWriter rows
    cdef readonly Py_ssize_t room
    cdef object _message, _advertisement
    cdef bytes _packed, _update

    cpdef bytes pack(self, message)
    cpdef bytes pack_load(self, Advertisement news)


@cython.locals(end=Py_ssize_t, room=Py_ssize_t)
cpdef tuple batch(list packed, Py_ssize_t start)
cpdef joined(list packed)


@cython.final
cdef class _Window:
    cdef object incarnation, newest, missing

    cdef bint admit(self, incarnation, serial) except -1


@cython.final
cdef class Codec:
    cdef object _signer, _incarnation
    cdef list _links, _serials, _windows
    cdef dict _ports

    @cython.locals(window=_Window, body=bytes)
    cpdef bytes seal(self, Py_ssize_t port, message, due=*)
    cpdef tuple open(self, bytes datagram)
    @cython.locals(window=_Window, body=Body)
    cpdef tuple open_body(self, bytes datagram)
    cdef bytes _sign(self, bytes body)
