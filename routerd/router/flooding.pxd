cimport cython

from routerd.router.channel cimport Channel
from routerd.router.database cimport Database
from routerd.router.journal cimport Journal


cdef class Origin:
    cpdef update(self, long long now, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)


cdef class Flooding(Origin):
    cdef Database _database
    cdef list _channels
    cdef Journal _journal
    cdef object _on_topology, _on_own, _every_port, _scope
    cdef dict _own_ports

    cpdef update(self, long long now, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)
    cpdef on_advertisement(self, now, port, advertisement)
    cdef _spread(self, now, Py_ssize_t came_by, advertisement)
    @cython.locals(channel=Channel, port=Py_ssize_t)
    cdef _send(self, ports, Py_ssize_t came_by, advertisement)
