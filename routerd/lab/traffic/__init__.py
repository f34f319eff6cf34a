"""What a scenario offers: calls, the pairs that they join, and best-effort flows."""
