"""A kernel's memory after Run All, and after a long lesson of slider moves and re-runs."""

import random
from collections.abc import Iterator
from typing import Any

import nbformat
import psutil
from jupyter_client.manager import start_new_kernel

from mechkit.chapters import CHAPTERS, Chapter

from .timing import ROOT, Row

MOVES = 1000
RERUNS = 50


def rows() -> Iterator[Row]:
    sizes = {chapter.slug: _megabytes(chapter) for chapter in CHAPTERS}
    name = max(sizes, key=lambda slug: sizes[slug][1])
    yield Row(
        f"largest kernel ({name})",
        f"{sizes[name][1]:.0f} MB",
        "",
        "",
        "300 MB",
        sizes[name][1] < 300,
    )
    growth = {slug: 100 * (after / before - 1) for slug, (before, after) in sizes.items()}
    name = max(growth, key=growth.__getitem__)
    yield Row(f"most growth ({name})", f"{growth[name]:.1f} %", "", "", "10 %", growth[name] < 10)


def _megabytes(chapter: Chapter) -> tuple[float, float]:
    manager: Any
    manager, client = start_new_kernel(cwd=str(ROOT / "notebooks"))
    kernel, chance = psutil.Process(manager.provisioner.pid), random.Random(1)

    def run(source: str) -> dict[str, Any] | None:
        """Run a cell. If it shows an explorer, return the message that opened it."""
        said: list[dict[str, Any]] = []
        reply = client.execute_interactive(source, output_hook=said.append)
        assert reply["content"]["status"] == "ok", reply["content"]
        opened = [each["content"] for each in said if each["msg_type"] == "comm_open"]
        return next((each for each in opened if "setup" in each["data"]["state"]), None)

    def move(view: dict[str, Any]) -> None:
        control = chance.choice(view["data"]["state"]["setup"]["controls"])
        if control["kind"] == "slider":
            value = chance.uniform(control["low"], control["high"])
        else:
            value = chance.randrange(len(control.get("options", "ny")))
        # Half of the moves start afresh, or most would land on a mechanism that cannot be built.
        request = {"reset": True} if chance.random() < 0.5 else {"set": {control["name"]: value}}
        data = {"method": "custom", "content": request | {"ticket": "benchmark"}}
        message = client.session.msg("comm_msg", {"comm_id": view["comm_id"], "data": data})
        client.shell_channel.send(message)
        said = [client.get_iopub_msg(timeout=60)["content"]]
        while said[-1].get("execution_state") != "idle":
            said.append(client.get_iopub_msg(timeout=60)["content"])
        assert any("picture" in each.get("data", {}).get("state", {}) for each in said), request

    try:
        cells = nbformat.read(ROOT / "notebooks" / chapter.notebook, 4).cells
        views = {c.source: view for c in cells if c.cell_type == "code" and (view := run(c.source))}
        movable = [view for view in views.values() if view["data"]["state"]["setup"]["controls"]]
        before = kernel.memory_info().rss
        for _move in range(MOVES):
            move(chance.choice(movable))
        for _rerun in range(RERUNS):
            run(chance.choice(list(views)))
        return before / 1e6, kernel.memory_info().rss / 1e6
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
