"""The `mechkit` command. Each of its commands is a module of this package."""

import argparse
import os
import sys
from collections.abc import Sequence

from ..errors import InputError, MechkitError
from ..i18n import _, languages, set_language
from . import key, lab, mark, report, site
from .console import make_streams_safe

# Each module has summary(), add_arguments(parser) and run(options).
COMMANDS = {"lab": lab, "key": key, "mark": mark, "report": report, "site": site}


def main(arguments: Sequence[str] | None = None) -> int:
    make_streams_safe()
    try:
        # The language comes first, because the help is written in it.
        early = argparse.ArgumentParser(prog="mechkit", add_help=False, allow_abbrev=False)
        early.add_argument("--lang", default="en")
        chosen, rest = early.parse_known_args(arguments)
        set_language(chosen.lang)
        # Whatever follows "--" is JupyterLab's, as is any option that `lab` does not know.
        split = rest.index("--") if "--" in rest else len(rest)
        parser = _parser()
        options, unknown = parser.parse_known_args(rest[:split])
        unknown += rest[split + 1 :]
        if unknown and (options.command != "lab" or options.no_launch):
            raise InputError(_("Unknown arguments: {words}.").format(words=" ".join(unknown)))
        if options.command is None:
            parser.print_help()
        else:
            options.passed_on = unknown
            COMMANDS[options.command].run(options)
        sys.stdout.flush()
    except MechkitError as error:
        print(error, file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        message = _("Cannot use {path}: {reason}. Choose another place, or close the file.")
        print(message.format(path=error.filename, reason=error.strerror), file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--lang", choices=languages(), help=_("language; English by default"))
    parser = argparse.ArgumentParser(
        prog="mechkit",
        description=_("A workbook for the Theory of Mechanisms and Machines."),
        parents=[common],
    )
    commands = parser.add_subparsers(dest="command")

    for name, module in COMMANDS.items():
        text = module.summary()
        module.add_arguments(
            commands.add_parser(
                name, help=text, description=text, parents=[common], allow_abbrev=False
            )
        )
    return parser
