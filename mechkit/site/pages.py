"""What the web edition adds to JupyterLite's pages: a front page, and a bar above the notebook."""

import json
from html import escape
from pathlib import Path
from string import Template

from ..chapters import CHAPTERS
from ..i18n import _, language

STATIC = Path(__file__).with_name("static")


def _read(name: str) -> str:
    return (STATIC / name).read_text(encoding="utf-8")


def _link(path: str, text: str) -> str:
    return f'<a href="lab/index.html?path={path}">{escape(text)}</a>'


def front_page(solutions: bool) -> str:
    rows = []
    for chapter in CHAPTERS:
        links = [_link(chapter.notebook, _(chapter.title))]
        if solutions:
            links.append(_link(f"solutions/{chapter.notebook}", _("solutions")))
        rows.append(f'<li value="{chapter.number}">{" ".join(links)}</li>')
    notes = (
        _(
            "Python runs inside your browser, so there is nothing to install. The first chapter "
            "that you open downloads about 30 MB."
        ),
        _(
            "Your work is kept only in this browser, on this computer. Clearing the browser's "
            "data or closing a private window erases it. Before you leave, press “Download "
            "notebook” above the chapter: that file is your copy and your hand-in."
        ),
        _(
            "To go on at another computer, open any chapter there and drag your file into the "
            "list of files on the left."
        ),
    )
    return Template(_read("front.html")).substitute(
        language=language(),
        title=escape(_("Theory of Mechanisms and Machines")),
        subtitle=escape(_("An interactive workbook. Begin with chapter 0.")),
        chapters="\n".join(rows),
        notes="\n".join(f"<p>{escape(note)}</p>" for note in notes),
    )


def with_bar(page: str) -> str:
    """JupyterLite's page with static/bar.js, and with its few words in the reader's language."""
    words = {
        "chapters": _("All chapters"),
        "loading": _("Python is loading: {seconds} s. You can read meanwhile."),
        "slow": _("If this goes on for minutes, check the connection and reload the page."),
        "stored": _("Your work is kept only in this browser. Download it before you leave."),
        "noFiles": _(
            "Python cannot see your own files here. That needs an https address and a window "
            "that is not private."
        ),
        "download": _("Download notebook"),
        "outdated": _("This is your copy of an earlier edition of the chapter."),
        "renew": _("Keep my copy and open the new edition"),
        "kept": _("Your copy is kept as {name}, in the list of files."),
        "failed": _("That did not work: {reason}"),
    }
    quoted = json.dumps(words).replace("<", "\\u003c")
    addition = (
        f"<style>{_read('bar.css')}</style>\n"
        f'<script type="module">const words = {quoted};\n{_read("bar.js")}</script>\n'
    )
    page = page.replace("Loading JupyterLite...", escape(_("The workbook is opening…")))
    return page.replace("</body>", addition + "</body>")
