cimport cython

from routerd.router.link_state.database cimport Database
from routerd.router.flooding.flooding cimport Origin
from routerd.router.journal cimport Counters


@cython.final
cdef class SharedDatabase(Database):
    cdef object _on_topology
    cdef public bint begun
    cdef list _costs

    cpdef long long flood_cost(self, Py_ssize_t origin)


cdef class InstantFlooding(Origin):
    cdef SharedDatabase _shared
    cdef Py_ssize_t _origin
    cdef Counters _counters

    cpdef update(self, long long now, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)
    cdef int _count(self) except -1
