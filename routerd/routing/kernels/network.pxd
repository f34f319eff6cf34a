cimport cython


@cython.final
cdef class Network:
    cdef readonly int router_count, link_count
    cdef unsigned char[::1] usable
    cdef int[::1] source, target, first_port, link, neighbor, queue, cursor
    cdef long long[::1] capacity, available, delay, buffer, mark, costs, amounts
    cdef double[::1] metric
    cdef long long last_mark

    cdef void _number_ports(self) noexcept
    cdef int _most_ports(self) noexcept
    cdef make_room_for(self, Py_ssize_t count)
    cdef long long new_marks(self, int count) noexcept

    @cython.locals(hops="int[::1]")
    cpdef hops_from(self, int router)

    @cython.locals(router=int)
    cpdef set links_into(self, routers)

    @cython.locals(link=int)
    cpdef long long width(self, tuple links)

    @cython.locals(link=int)
    cpdef bint is_usable(self, tuple links)

    @cython.locals(link=int)
    cpdef bint is_open(self, tuple links, long long floor, long long return_floor, avoid)

    @cython.locals(link=int)
    cpdef double total_metric(self, tuple links)

    @cython.locals(link=int)
    cpdef list names_along(self, tuple links, list names)
