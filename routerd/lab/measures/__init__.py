"""What the lab measures: records and statistics of calls, counters and samples."""
