cimport cython

cdef double _E, _AVERAGING, _MEMORY, _TOP_LEVEL
cdef long long _UNLIMITED

cpdef int level_of(long long available, long long capacity) noexcept

@cython.locals(share=double)
cdef double _left_after(long long time, double constant) noexcept


@cython.final
cdef class Advertised:
    cdef public long long hold_down
    cdef public double holding
    cdef long long[::1] at, available, low, high
    cdef double[::1] mean

    @cython.locals(left=double)
    cpdef note(self, long long now, int link, long long available)
    cpdef set_band(self, int link, long long low, long long high)


@cython.final
cdef class Beliefs:
    cdef readonly Advertised advertised
    cdef public double holding
    cdef int slots
    cdef int[::1] link
    cdef long long[::1] capacity, at
    cdef double[::1] available, mean

    @cython.locals(link=int, slot=int, at=cython.longlong, share=double, mean=double, available=double)
    cpdef learn(self, long long now, tuple links, bytes levels)

    @cython.locals(at=cython.longlong, newest=double, mean=double, expected=double)
    cpdef double estimate(self, long long now, int link) noexcept

    cpdef long long most(self, long long now, int link) noexcept

    @cython.locals(slot=int)
    cdef int _slot_of(self, long long now, int link) noexcept

    cdef _make_slots(self)
