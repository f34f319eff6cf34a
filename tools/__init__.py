"""The project's own tools. None of them is installed with routerd."""
