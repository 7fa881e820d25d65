"""`mechkit site`: the workbook as a web site that needs no installation."""

import argparse
from pathlib import Path

from ..i18n import _
from .lab import notebooks_folder


def summary() -> str:
    return _("build the workbook as a static web site")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help=_("a new folder, or one with an earlier build"))
    add("--solutions", action="store_true", help=_("publish the solutions too"))
    add(
        "--pyodide",
        type=Path,
        metavar="DIR",
        help=_("include Python from this Pyodide distribution, for a lab with no internet"),
    )


def run(options: argparse.Namespace) -> None:
    from ..site.build import build_site

    folder = options.folder.expanduser().resolve()
    pyodide = options.pyodide and options.pyodide.expanduser().resolve()
    print(_("Building the site…"), flush=True)
    build_site(notebooks_folder(), folder, options.solutions, pyodide)
    print(_("The site is in {folder}. Copy that folder to a web server.").format(folder=folder))
    print(_("To try it here, run this command and open http://127.0.0.1:8000"))
    print(f'python -m http.server --bind 127.0.0.1 --directory "{folder}"')
