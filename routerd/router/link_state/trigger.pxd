cimport cython

cdef long long _UNLIMITED


@cython.final
cdef class Trigger:
    cdef object _parts, _fixed_base
    cdef long long _ignored, _last
    cdef tuple _marks
    cdef bint _is_any_change_news, _on_falls, _on_rises
    cdef readonly long long low, high

    @cython.locals(fall=cython.longlong, rise=cython.longlong, mark=cython.longlong, base=object)
    cpdef advertised(self, long long last)
