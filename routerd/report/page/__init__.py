"""`report.html`: one file, which holds its own styles, scripts and data."""
