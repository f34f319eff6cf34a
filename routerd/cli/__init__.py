"""The command line: each module parses, calls and prints."""


def main() -> None:
    """The `routerd` command."""
    from routerd.cli.app import run_app

    run_app()
