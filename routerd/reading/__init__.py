"""Reads users' files: text in any encoding, tables, and documents with line numbers."""
