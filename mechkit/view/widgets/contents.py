"""Lets JupyterLab's server open notebooks whose explorers were saved as references to widgets.

The launcher names `Contents` as the server's contents manager. Only the copy that goes to the
browser is mended: the file stays as it is until its owner saves it.
"""

import re
from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from ... import i18n
from .saved import WIDGET_VIEW, saved_picture

_SETS_LANGUAGE = re.compile(r"""(?:set_language\(|language\s*=)\s*["'](\w+)["']""")


def mend_explorers(notebook: dict[str, Any]) -> None:
    """Give each explorer's output its saved picture in place of a reference to a widget."""
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    named = (code for cell in cells for code in _SETS_LANGUAGE.findall(cell["source"]))
    language = next((code for code in named if code in i18n.languages()), "en")
    for output in (output for cell in cells for output in cell.get("outputs", ())):
        data = output.get("data", {})
        if data.get("text/plain") == "<Explorer>" and "image/png" in data:
            data.pop(WIDGET_VIEW, None)
            width = output.get("metadata", {}).get("image/png", {}).get("width")
            with i18n.speaking(language):
                picture = saved_picture(data["image/png"], width if type(width) is int else 960)
            data.setdefault("text/html", picture)


class Contents(AsyncLargeFileManager):
    """Jupyter's usual contents manager, with `mend_explorers` on each notebook that it reads."""

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        """The model of a file or a folder."""
        model = await super().get(path, *arguments, **options)
        # A notebook that failed validation has a message, and may lack any part.
        if model["type"] == "notebook" and model["content"] and not model.get("message"):
            mend_explorers(model["content"])
        return model
