"""Record a sample of a chapter's variants, which the tests then hold fixed.

    python tools/freeze.py CHAPTER

Only tasks that have no record yet are added: lecturers print variants, so a record stays.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from mechkit.chapters import find_chapter  # noqa: E402
from mechkit.exercise import Design, Task  # noqa: E402

FOLDER = ROOT / "tests" / "exercise" / "frozen"
SAMPLE = (1, 2, 3, 4, 17, 30, 100, 999)


def record(task: Task, variant: int) -> dict[str, Any]:
    entry = {"data": vars(task.given(variant))}
    if not isinstance(task.answer, Design):
        entry["answer"] = task.solution(variant)
    return json.loads(json.dumps(entry), parse_float=lambda text: float(f"{float(text):.8g}"))


def read_records(slug: str) -> dict[str, Any]:
    path = FOLDER / f"{slug}.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("chapter")
    chapter = find_chapter(parser.parse_args().chapter)
    records = read_records(chapter.slug)
    for task in chapter.tasks:
        for variant in SAMPLE:
            records.setdefault(f"{task.id}/{variant}", record(task, variant))
    lines = [f' "{key}": {json.dumps(entry, ensure_ascii=False)}' for key, entry in records.items()]
    path = FOLDER / f"{chapter.slug}.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")
    print(f"{path.relative_to(ROOT)}: {len(records)} records")


if __name__ == "__main__":
    main()
