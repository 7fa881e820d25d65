"""An explorer's saved picture, as JupyterLab shows it while no Python stands behind it."""

from html import escape

from ...i18n import _

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# A picture is not shrunk below this share of its width, or its labels could not be read.
SMALLEST_SHARE = 0.75


def saved_picture(png: str, width: int, place: str = "") -> str:
    """HTML for a PNG in base 64, under a line on how to revive it.

    It holds no script and no style sheet, so that a notebook shows it without being trusted.
    A live widget finds it by the class `place`.
    """
    advice = escape(_("This is a saved picture. To bring it to life, choose Run → Run All Cells."))
    return (
        f'<div class="mk-saved {place}"><p><em>{advice}</em></p>'
        f'<img src="data:image/png;base64,{escape(png)}" alt="" width="{width}"'
        f' style="min-width: {round(SMALLEST_SHARE * width)}px"></div>'
    )
