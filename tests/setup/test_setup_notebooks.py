"""The notebooks as committed: complete, clean, linked, and the same code in every edition."""

import ast
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from mechkit.chapters import CHAPTERS, find_chapter
from mechkit.cli.working_copy import is_as_published
from mechkit.i18n import languages
from tools.refresh import NOTEBOOKS, WIDGET_VIEW, all_notebooks

ROOT = NOTEBOOKS.parent
ENGLISH = [f"{folder}{chapter.notebook}" for folder in ("", "solutions/") for chapter in CHAPTERS]
TRANSLATED = [f"{code}/{name}" for code in languages()[1:] for name in ENGLISH]
CODE_OR_FORMULA = r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$"
CYRILLIC = re.compile("[А-яЁё]")
# Latin words that a Russian page uses too.
UNTRANSLATED = {"true", "false", "none", "mechkit", "numpy", "python", "toml", "html", "array"}
UNTRANSLATED |= {"centre"}  # a key of the mechanism file, which a warning quotes


def read(name):
    return nbformat.read(NOTEBOOKS / name, as_version=4)


def cells(name, kind):
    return [cell for cell in read(name).cells if cell.cell_type == kind]


def dead_links(text, folder):
    prose = re.sub(CODE_OR_FORMULA, "", text, flags=re.DOTALL)
    for target in re.findall(r'(?:\]\(|src="|href=")([^)"#\s]+)', prose):
        if not re.match(r"[a-z]+:", target):
            path = (folder / unquote(target)).resolve()
            # `mechkit lab` copies only the notebooks, and by default not the solutions.
            is_copied = path.is_relative_to(NOTEBOOKS) and (
                "solutions" in folder.parts or "solutions" not in path.parts
            )
            if not path.exists() or (folder.is_relative_to(NOTEBOOKS) and not is_copied):
                yield target


def differences(english, local):
    """The pairs of syntax nodes that differ, apart from strings that were translated."""
    if type(english) is not type(local):
        yield english, local
    elif isinstance(english, ast.JoinedStr):  # word order may change, the values may not
        values = [
            sorted(ast.unparse(part) for part in node.values if not isinstance(part, ast.Constant))
            for node in (english, local)
        ]
        if not CYRILLIC.search(ast.unparse(local)):
            yield from differences(english.values, local.values)
        elif [hide_strings(v) for v in values[0]] != [hide_strings(v) for v in values[1]]:
            yield english, local
    elif isinstance(english, ast.AST):
        for name, value in ast.iter_fields(english):
            yield from differences(value, getattr(local, name))
    elif isinstance(english, list) and len(english) == len(local):
        for pair in zip(english, local):
            yield from differences(*pair)
    elif isinstance(english, str) and "\n" in english.strip() and "=" in english:
        # A mechanism file: its names and comments are translated, its numbers are not.
        if numbers(english) != numbers(local):
            yield english, local
    elif english != local and not (isinstance(local, str) and CYRILLIC.search(local)):
        yield english, local


def hide_strings(code):
    return re.sub(r"""(["']).*?\1""", "''", code)


def numbers(toml):
    return re.findall(r"-?\d[\d.]*", re.sub(r'#.*|^name = ".*"', "", toml, flags=re.MULTILINE))


def parse(source):
    kept = [line for line in source.splitlines() if not line.startswith("mk.set_language(")]
    if source.startswith("%%"):
        return [kept[0], "\n".join(kept[1:])]
    return ast.parse("\n".join(kept))


def test_every_chapter_has_its_notebooks_and_there_are_no_others():
    present = {path.relative_to(NOTEBOOKS).as_posix() for path in all_notebooks()}
    assert present == {*ENGLISH, *TRANSLATED}


@pytest.mark.parametrize("name", ENGLISH + TRANSLATED)
def test_notebook_is_saved_clean(name):
    advice = f"run: python start.py refresh notebooks/{name}"
    nbformat.validate(read(name))
    assert (NOTEBOOKS / name).stat().st_size < 1_000_000
    assert is_as_published((NOTEBOOKS / name).read_bytes()), advice
    for count, cell in enumerate(cells(name, "code"), 1):
        assert cell.execution_count == count, advice
        marks = cell.source + str(cell.metadata)
        assert not re.search("nbval|pytest_validate|raises-exception|skip-exec", marks.lower())
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr", cell.source
            assert WIDGET_VIEW not in output.get("data", {}), advice


@pytest.mark.parametrize("name", ENGLISH + TRANSLATED)
def test_notebook_has_every_exercise(name):
    code = "\n".join(cell.source for cell in cells(name, "code"))
    checked = re.findall(r'tasks\.check\(\s*"(\w+)"', code)
    assert list(dict.fromkeys(checked)) == [t.name for t in find_chapter(Path(name).name).tasks]
    if "solutions" in name:
        assert code.rstrip().endswith("assert tasks.all_right")
    else:
        assert "tasks.summary()" in code


def is_code(comment):
    try:
        statements = ast.parse(comment.strip()).body
    except SyntaxError:
        return False
    kinds = ast.Call | ast.Assign | ast.Import | ast.ImportFrom
    return any(isinstance(node, kinds) for each in statements for node in ast.walk(each))


@pytest.mark.parametrize("name", ENGLISH + TRANSLATED)
def test_no_line_has_to_be_uncommented(name):
    for cell in cells(name, "code"):
        assert not list(filter(is_code, re.findall(r"(?m)^\s*#(.*)", cell.source)))
    for cell in cells(name, "markdown"):
        assert not re.search(
            r"(?i)uncomment|раскоммент|(remove|delete|уберите|удалите).{,12}`#`", cell.source
        )


@pytest.mark.parametrize("name", ENGLISH + TRANSLATED)
def test_notebook_links_work(name):
    text = "\n\n".join(cell.source for cell in cells(name, "markdown"))
    assert list(dead_links(text, (NOTEBOOKS / name).parent)) == []
    assert not re.search(r'!\[[^]]*]\(http|src="http', text)


def test_documentation_links_work():
    for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        assert list(dead_links(path.read_text(encoding="utf-8"), path.parent)) == [], path


@pytest.mark.parametrize("name", TRANSLATED)
def test_editions_have_the_same_code(name):
    code, _slash, english_name = name.partition("/")
    english, local = cells(english_name, "code"), cells(name, "code")
    assert f'mk.set_language("{code}")' in local[0].source
    assert len(english) == len(local)
    for one, other in zip(english, local):
        assert not list(differences(parse(one.source), parse(other.source))), other.source


@pytest.mark.parametrize(
    ("local", "drifted"),
    [
        ('print("кривошип", f"{b:.1f} мм", key="b")  # замечание', False),
        ('print("кривошип", f"{b:.2f} мм", key="b")', True),
        ('print("кривошип", f"{c:.1f} мм", key="b")', True),
        ('print("кривошип", f"{b:.1f} мм", key="c")', True),
        ('print("кривошип", f"{b:.1f} мм", key="b"); b = 1', True),
    ],
)
def test_drift_is_noticed(local, drifted):
    english = 'print("crank", f"{b:.1f} mm", key="b")'
    assert any(differences(parse(english), parse(local))) == drifted


@pytest.mark.parametrize("name", [name for name in TRANSLATED if name.startswith("ru/")])
def test_russian_outputs_hold_no_english(name):
    code = cells(name, "code")
    # Names that the reader types, such as a link's, may be echoed.
    typed = re.findall(r"""["'.](\w+)["'.\]]""", " ".join(cell.source for cell in code))
    for output in (output for cell in code for output in cell.outputs):
        data = output.get("data", {})
        text = output.get("text") or data.get("text/markdown") or data.get("text/plain", "")
        if any(kind.startswith("image/") for kind in data):
            continue  # the reader sees the picture, not its text
        prose = re.sub(CODE_OR_FORMULA + r"|</?\w+>|[\w/-]+\.\w+", "", text, flags=re.DOTALL)
        words = set(re.findall(r"\b[a-z]{4,}\b|\b(?:mm|rpm|rad|the|and|of)\b", prose.lower()))
        capitals = {word.lower() for word in re.findall(r"\b[A-Z]+\b", prose)}
        assert words - capitals - UNTRANSLATED - set(typed) == set(), text
