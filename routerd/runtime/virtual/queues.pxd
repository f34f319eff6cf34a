cimport cython

cdef long long _NEVER


cdef class Queue:
    cdef readonly Py_ssize_t size, target
    cdef readonly long long time, serial
    cdef list _messages
    cdef object _array
    cdef long long[::1] _rows

    cpdef push(self, long long time, long long serial, Py_ssize_t target, message)
    cpdef pop(self)
    @cython.final
    cdef inline bint is_before(self, long long time, long long serial) noexcept
    @cython.final
    cdef inline void _show(self, Py_ssize_t row) noexcept


cdef class Fifo(Queue):
    cdef readonly long long latest
    cdef Py_ssize_t _first

    @cython.locals(place=Py_ssize_t, row=Py_ssize_t)
    cpdef push(self, long long time, long long serial, Py_ssize_t target, message)
    cpdef pop(self)
    cdef _grow(self)


cdef class Heap(Queue):
    @cython.locals(place=Py_ssize_t)
    cpdef push(self, long long time, long long serial, Py_ssize_t target, message)
    @cython.locals(freed=Py_ssize_t, hole=Py_ssize_t, child=Py_ssize_t, last=Py_ssize_t, left=Py_ssize_t, right=Py_ssize_t, lead=cython.longlong)
    cpdef pop(self)
    @cython.locals(parent=Py_ssize_t, row=Py_ssize_t)
    @cython.final
    cdef inline void _rise(self, Py_ssize_t hole, long long time, long long serial, Py_ssize_t target, Py_ssize_t place) noexcept
    @cython.locals(old=Py_ssize_t, new=Py_ssize_t)
    @cython.final
    cdef inline void _move(self, Py_ssize_t source, Py_ssize_t hole) noexcept
    cdef _grow(self)
    @cython.locals(place=Py_ssize_t)
    cdef _free_places(self)


@cython.final
cdef class Events:
    cdef readonly long long now
    cdef readonly Fifo soon
    cdef readonly Heap later
    cdef Fifo _in_order
    cdef long long _made

    cdef long long next_serial(self) noexcept
    cdef schedule(self, long long time, Py_ssize_t target, message)
    cpdef Queue first(self)
