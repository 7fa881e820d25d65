import pytest
from ipywidgets import IntSlider

from mechkit import MechkitError, view
from mechkit.view.widgets.saved import WIDGET_VIEW


def test_other_editors_get_the_widget_itself_beside_the_advice():
    slider = IntSlider()
    data = view.OwnWidget(slider)._repr_mimebundle_()
    assert data[WIDGET_VIEW]["model_id"] == slider.model_id
    assert "Run All Cells" in data["text/html"]


def test_what_is_no_widget_is_refused():
    with pytest.raises(MechkitError, match="needs a widget"):
        view.OwnWidget(70)
