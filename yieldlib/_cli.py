"""The ``yieldlib`` command line."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

_COMMANDS = {
    "plan": ("yieldplan.commands.plan", "plan releases from a history of lots"),
    "lots": ("yieldplan.commands.lots", "show how a history of lots is read"),
    "build": ("yieldbook.build.command", "execute every notebook and render the book"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that `argv` names, and return the exit status."""
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(
        prog="yieldlib", description="Optimal release policies under random yield."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module_name, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in argv[:1]:  # No command pays for another's imports.
            module = import_module(module_name)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    return report_errors(args.run, args)


def report_errors(run: Callable[[argparse.Namespace], int], args: argparse.Namespace) -> int:
    """Call `run`, turning a failure that the user can mend into a message and an exit status."""
    try:
        status = run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has left. Python would flush once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (OSError, ValueError) as error:
        print(f"yieldlib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("yieldlib: interrupted", file=sys.stderr)
        return 130
    return status
