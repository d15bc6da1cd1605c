"""`purlincheck schema`."""

from argparse import Namespace
from importlib.resources import files

from purlincheck.cli.exit_codes import PASSED
from purlincheck.cli.screen import print_bytes


def run(arguments: Namespace) -> int:
    name = "purlincheck.ids" if arguments.name == "ids" else f"{arguments.name}.schema.json"
    print_bytes((files("purlincheck") / "data" / name).read_bytes())
    return PASSED
