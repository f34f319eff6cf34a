"""What a run is judged by: its expectations, and the closing audit."""
