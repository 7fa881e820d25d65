"""JupyterLab's settings that the launcher and the web edition share."""

from importlib.metadata import entry_points

from .i18n import language

# Cells out of view are otherwise laid out late, and the page jumps when an explorer appears.
NOTEBOOK_SETTINGS = {"windowingMode": "none"}


def translation_settings() -> dict[str, str]:
    """Menus in the workbook's language if its language pack is installed, or else in English."""
    packs = sorted(entry_points(group="jupyterlab.languagepack").names)
    return {"locale": next((pack for pack in packs if pack.split("_")[0] == language()), "en")}
