"""How long `mechkit mark` takes on a large class, beside only parsing the same files."""

import json
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from mechkit.chapters import CHAPTERS, Chapter
from mechkit.cli import main
from mechkit.cli.lab import notebooks_folder

from .timing import Row

COUNT = 300
MOST_SECONDS = 30


def solved(chapter: Chapter, variant: int) -> str:
    """The chapter with all its pictures, and with the variant's right answers typed in."""
    notebook = json.loads((notebooks_folder() / chapter.notebook).read_bytes())
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        source = source.replace('variant=1, student=""', f'variant={variant}, student="S"')
        for task in chapter.tasks:
            if f'tasks.check("{task.name}"' in source:
                source = source.replace("None", repr(task.solution(variant)))
        cell["source"] = source
    return json.dumps(notebook)


def rows() -> Iterator[Row]:
    with TemporaryDirectory() as temporary:
        paths = [Path(temporary, f"{variant}.ipynb") for variant in range(1, COUNT + 1)]
        for variant, path in enumerate(paths, 1):
            path.write_text(
                solved(CHAPTERS[1 + variant % (len(CHAPTERS) - 1)], variant), encoding="utf-8"
            )
        for task in (task for chapter in CHAPTERS for task in chapter.tasks):
            task._known.clear()  # a lecturer's run has to draw every variant

        start = time.process_time()
        for path in paths:
            json.loads(path.read_bytes())
        parsing = time.process_time() - start
        with redirect_stdout(StringIO()):
            main(["mark", temporary])
        marking = time.process_time() - start - parsing
        megabytes = sum(path.stat().st_size for path in paths) / 1e6
    work = f"marking {COUNT} notebooks, {megabytes:.0f} MB"
    peer, ratio = f"parsing their JSON, {parsing:.2f} s", f"{marking / parsing:.0f}× as long"
    yield Row(work, f"{marking:.1f} s", peer, ratio, f"{MOST_SECONDS} s", marking < MOST_SECONDS)
