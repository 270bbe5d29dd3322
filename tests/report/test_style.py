import pandas as pd
import pytest

from quaranta.report import style


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("most", [4, 7])
@pytest.mark.parametrize("days", [2, 3, 4, 10, 31, 60, 85, 200, 900, 4000])
def test_dates_are_labelled_without_overlap_over_any_span(days, most):
    figure, (axes, *_) = style.panels(columns=1 if most == 7 else 2)
    axes.plot(pd.date_range("2020-01-20", periods=days), range(days))
    style.date_axis(axes, most)
    figure.draw_without_rendering()
    first, last = axes.get_xlim()
    labels = [text for text in axes.get_xticklabels() if first <= text.get_position()[0] <= last]
    boxes = [text.get_window_extent() for text in labels]
    assert len(boxes) >= 2
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_what_the_font_lacks_is_romanised():
    assert style.readable("Curaçao, 武汉") == "Curaçao, WuHan"
