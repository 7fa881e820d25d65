"""Runs in the browser's Python before the first cell, among the student's own names."""


def _prepare() -> None:
    import logging
    import sys

    from IPython.core.getipython import get_ipython

    from mechkit.exercise.first_cell import load_ipython_extension

    # matplotlib lists its fonts at every start there, and would say so in red.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    # The student's folder lies in the browser's storage, which is slow to search at each import.
    sys.path.sort(key=lambda folder: folder == "")
    if shell := get_ipython():
        load_ipython_extension(shell)
        shell.Completer.use_jedi = False  # it is left out; IPython completes names by itself


if __name__ == "__main__":
    _prepare()
    del _prepare
