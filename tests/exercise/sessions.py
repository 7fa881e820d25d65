"""An IPython shell that keeps its cells and their outputs, as a notebook does."""

import json
import re
import sys

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from mechkit import chapters
from mechkit.exercise import sheet


class Session:
    def __init__(self, path):
        self.path, self.cells = path, []

    def __enter__(self):
        self._main = sys.modules["__main__"]
        self.shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
        self._forget()
        return self

    def __exit__(self, *error):
        self._forget()
        InteractiveShell.clear_instance()
        sys.modules["__main__"] = self._main

    def run(self, source, fails=False):
        """Run a new cell, and return all the text that it shows."""
        with capture_output() as captured:
            result = self.shell.run_cell(source, store_history=True)
        assert result.success != fails, captured.stdout
        outputs = [{"data": each.data, "metadata": each.metadata} for each in captured.outputs]
        cell = {"cell_type": "code", "source": source, "outputs": outputs}
        self.cells.append(cell | {"execution_count": self.shell.execution_count})
        shown = [output["data"].get("text/markdown", "") for output in outputs]
        return "\n".join([re.sub(r"\x1b\[[\d;]*m", "", captured.stdout), *shown])

    def save_and_restart(self, forget=True):
        self.path.write_text(json.dumps({"cells": self.cells}, allow_nan=False), encoding="utf-8")
        if forget:
            self._forget()

    def _forget(self):
        self.shell.reset()
        chapters._kept_exercises.cache_clear()
        sheet._on_page.clear()
