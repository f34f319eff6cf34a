cimport cython

cdef long long _NEVER
cdef Py_ssize_t _SPARSE


cdef class Queue:
    cdef readonly Py_ssize_t size, target
    cdef readonly long long time, serial
    cdef list _messages
    cdef object _array
    cdef long long[::1] _rows

    @cython.final
    cdef inline bint is_before(self, long long time, long long serial) noexcept


@cython.final
cdef class Fifo(Queue):
    cdef readonly long long latest
    cdef Py_ssize_t _first, _mask

    @cython.locals(place=Py_ssize_t, row=Py_ssize_t)
    cpdef int push(self, long long time, long long serial, Py_ssize_t target, message) except -1
    cpdef pop(self)
    cdef _move_to(self, Py_ssize_t room)


@cython.final
cdef class Heap(Queue):
    @cython.locals(place=Py_ssize_t)
    cpdef int push(self, long long time, long long serial, Py_ssize_t target, message) except -1
    @cython.locals(freed=Py_ssize_t, hole=Py_ssize_t, child=Py_ssize_t, last=Py_ssize_t)
    cpdef pop(self)
    @cython.locals(target=Py_ssize_t, place=Py_ssize_t, hole=Py_ssize_t, child=Py_ssize_t, lead=cython.longlong)
    cpdef replace_first(self, long long time, long long serial, message)
    cpdef peek(self)
    cpdef set times(self)
    @cython.locals(below=cython.longlong)
    cpdef long long last_by(self, long long time, Py_ssize_t row=*)
    @cython.locals(left=Py_ssize_t, right=Py_ssize_t, lead=cython.longlong)
    @cython.final
    cdef inline Py_ssize_t _sooner(self, Py_ssize_t child, Py_ssize_t size) noexcept
    @cython.locals(row=Py_ssize_t)
    @cython.final
    cdef inline void _put(self, Py_ssize_t hole, long long time, long long serial, Py_ssize_t target, Py_ssize_t place) noexcept
    @cython.locals(parent=Py_ssize_t)
    @cython.final
    cdef inline void _rise(self, Py_ssize_t hole, long long time, long long serial, Py_ssize_t target, Py_ssize_t place) noexcept
    @cython.locals(old=Py_ssize_t, new=Py_ssize_t)
    @cython.final
    cdef inline void _move(self, Py_ssize_t source, Py_ssize_t hole) noexcept
    cdef _grow(self)
    @cython.locals(place=Py_ssize_t)
    cdef _free_places(self)


cdef void _show(Queue queue, Py_ssize_t row) noexcept
