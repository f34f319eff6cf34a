"""Tables of calls, tunnels, resizes and demands, from CSV files and workbooks."""
