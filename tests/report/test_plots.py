"""Charts and maps."""

from dataclasses import replace

import numpy as np

from gearfem.core.figures import Chart, Map
from gearfem.report.language import Language
from gearfem.report.plots import Plotter


def test_a_plot_keeps_nothing_of_the_one_drawn_before_it():
    x, y = np.meshgrid([2.0, 3, 7], [-40.0, 5, 90])
    wide = Chart("A", "x", [5, 80, 900], {"a": {"p": [1, 5, 2], "q": [4, 3, 9]}, "b": {"": [7, 8, 6]}}, {"a": 20})
    narrow = Chart("B", "t", [2, 3], {"c": {"": [0.02, 0.03]}, "d": {"": [np.nan, np.nan]}})
    field = Map("C", "x", "y", "v", x, y, x * y, to_scale=True)
    row = Map("D", "u", "w", "S", 9 * x[:1], y[:1], x[:1], safety=True)
    logarithmic = [replace(chart, log_x=True, log_y=True, panels={"a": {"": chart.x}}) for chart in (wide, narrow)]
    shared = Plotter(Language("en"))
    for plot in (wide, narrow, field, row, replace(field, x=x / 9, to_scale=False), *logarithmic):
        assert shared.draw(plot) == Plotter(Language("en")).draw(plot), plot.title
