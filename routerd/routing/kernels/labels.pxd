cdef class Labels:
    cdef int count, room
    cdef int[::1] newest, older, router, hops
    cdef long long[::1] width

    cdef int add(self, int router, int hops, long long width) except -1
    cdef resize(self, int room)
    cpdef list sizes_at(self, int router)


cdef class RouteTree(Labels):
    cdef int[::1] parent, link
    cdef double[::1] cost
    cdef long long[::1] return_width

    cdef int extend(self, int parent, int link, int router, long long width, double cost) except -1
    cdef resize(self, int room)
    cpdef list routes_to(self, int router)
    cdef tuple _links(self, int label)
