cimport cython

from routerd.router.queues cimport Fifo, Heap, Queue


@cython.final
cdef class Backlogs:
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _free
    cdef list _messages
    cdef object _array
    cdef long long[::1] _targets, _rows

    @cython.locals(row=Py_ssize_t)
    cpdef int push(self, Heap heap, long long time, long long serial, Py_ssize_t target, message) except -1
    @cython.locals(row=Py_ssize_t, place=Py_ssize_t)
    cpdef pop(self, Heap heap)
    @cython.locals(place=Py_ssize_t)
    cdef inline int _append(self, Py_ssize_t row, long long time, long long serial, message) except -1
    @cython.locals(used=Py_ssize_t, place=Py_ssize_t)
    cdef int _grow(self) except -1


@cython.final
cdef class Events:
    cdef readonly long long now, serial
    cdef readonly Py_ssize_t target
    cdef readonly Fifo soon
    cdef readonly Heap later
    cdef Fifo _in_order
    cdef Heap _out_of_order
    cdef Backlogs _backlogs
    cdef long long _made

    cdef inline long long next_serial(self) noexcept
    cpdef int schedule(self, long long time, Py_ssize_t cable, message) except -1
    @cython.locals(queue=Queue, in_order=cython.longlong, out_of_order=cython.longlong, at=cython.longlong)
    cpdef take(self, long long until)
    @cython.locals(queue=Queue)
    cdef inline Queue first(self)
    cdef inline pop(self, Queue queue)


cdef bint _is_before(Queue one, Queue other) noexcept
