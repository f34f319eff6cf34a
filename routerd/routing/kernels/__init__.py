"""The hot loops, on flat arrays.

Each module is plain Python. The `.pxd` file beside it gives Cython the C types, and Cython infers
those of local variables. Compiled code checks no index, and its integers have 64 bits at most.
"""
