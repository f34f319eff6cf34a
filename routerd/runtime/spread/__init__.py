"""The tasks runtime, spread over workers: processes that each host a share of the routers.

With `--jobs`, the lab starts its workers. With `--scheduler`, each worker of a Dask cluster starts
one. From then on the two are the same: the lab has a TCP connection to each worker, and routers
send UDP straight to each other.
"""
