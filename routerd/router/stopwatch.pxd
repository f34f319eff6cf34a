cdef class Stopwatch:
    cpdef long long read(self) except? -1
