# What hints.py stands for in the compiled build. A prefetch never faults, whatever its address.

from cpython.object cimport Py_TYPE

cdef extern from "Python.h":
    void *PyList_GET_ITEM(object items, Py_ssize_t index)
    void *PyTuple_GET_ITEM(object items, Py_ssize_t index)
    void **PySequence_Fast_ITEMS(object items)
    void PyObject_GC_UnTrack(void *thing)

cdef extern from *:
    const bint ARE_TAKEN "1"
    const Py_ssize_t _LINE "64"
    void _prefetch "__builtin_prefetch"(const void *address)


cdef inline void fetch(thing) noexcept:
    cdef Py_ssize_t offset = 0
    while offset < Py_TYPE(thing).tp_basicsize + _LINE:
        _prefetch(<char *><void *>thing + offset)
        offset += _LINE

cdef inline void fetch_cell(list items, Py_ssize_t index) noexcept:
    _prefetch(PySequence_Fast_ITEMS(items) + index)

cdef inline void fetch_item(list items, Py_ssize_t index) noexcept:
    _prefetch(PyList_GET_ITEM(items, index))
    _prefetch(<char *>PyList_GET_ITEM(items, index) + _LINE)

cdef inline void fetch_items(tuple items) noexcept:
    cdef Py_ssize_t index
    for index in range(len(items)):
        _prefetch(PyTuple_GET_ITEM(items, index))
        _prefetch(<char *>PyTuple_GET_ITEM(items, index) + _LINE)

cdef inline void fetch_number(int[::1] numbers, Py_ssize_t index) noexcept:
    _prefetch(&numbers[0] + index)

cdef inline void untrack(tuple numbers) noexcept:
    PyObject_GC_UnTrack(<void *>numbers)
