cimport cython
from libc cimport math

cpdef list uniform(random, Py_ssize_t count, double low, double span)
cpdef list exponential(random, Py_ssize_t count, double mean)
@cython.locals(power=double)
cpdef list pareto(random, Py_ssize_t count, double least, double shape)
cdef double _share(random) except -1
