"""The result folder: each file's type, its writer and its reader."""
