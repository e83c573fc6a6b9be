"""Every figure's CSV holds the numbers that it draws."""

import importlib
import inspect
import pkgutil
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from drawn_values import missing_from
from made_up_grid import screened
from matplotlib.figure import Figure
from released.inputs import write_sites

import reportgen
from helpers import PLAIN, SITES, assess_text, sea
from reportgen import figures
from reportgen.analysis.coast.cells import Coast
from reportgen.analysis.coast.group import Group
from reportgen.figures.kit import style
from reportgen.pipeline.assessment import assess_group
from reportgen.render import contents, document
from reportgen.render.atlas.pages import atlas_files
from reportgen.render.drawing.picture import Picture
from reportgen.render.html import HtmlDocument

RARER = """
name: Swell and scenarios
depth_m: 60
waves: {series: parts.csv}
devices: [rm3]
economics: {tariff_per_mwh: 2000}
scenarios: [{id: dear, economics: {cost_factor: 1.3}}]
"""


def every_figure():
    """The functions that templates can ask for."""
    for module in pkgutil.iter_modules(figures.__path__):
        found = importlib.import_module(f"reportgen.figures.{module.name}")
        for name, function in inspect.getmembers(found, inspect.isfunction):
            is_own = function.__module__ == found.__name__ and not name.startswith("_")
            if is_own and function.__annotations__.get("return") is style.Drawing:
                yield function


def subjects(folder, example):
    """Results and groups that between them have every figure. A new figure may need another."""
    write_sites(folder, "full", "spectra", "grid", "changed")
    yield from (example(name) for name in ("cape-verde", "portland-maine"))
    for name in ("full", "spectra"):
        yield reportgen.assess(reportgen.load_site(folder / f"{name}.yml"))
    yield reportgen.assess(reportgen.load_site(folder / "changed.yml").points[0])
    grid = reportgen.load_site(folder / "grid.yml")
    yield assess_group(grid, [reportgen.assess(point).to_dict() for point in grid.points])
    waves = sea(1.1, step_hours=6)
    parts = {"shts": 0.8 * waves.hs, "shww": 0.6 * waves.hs, "mpts": 11, "mpww": 5}
    waves.assign(**parts, mdts=waves.dir, mdww=40).to_csv(folder / "parts.csv", index=False)
    yield assess_text(folder, RARER)
    island = reportgen.load_site(SITES / "made-up-island.yml")
    points = [example("made-up-island", point.id) for point in island.points]
    yield points[0]
    yield assess_group(island, [point.to_dict() for point in points])


def screens():
    """A grid, and the same two places as a coast."""
    yield (grid := screened([28, 28.02], -19, lcoe_per_mwh=[700, 520]))
    stretches = np.array([[[-19, lat + step] for step in (-0.01, 0, 0.01)] for lat in (28, 28.02)])
    cells = replace(
        grid.cells,
        share=np.array([0.5, 0.7]),
        share_error=np.array([0.1, 0.1]),
        misses_seas=np.array([True, False]),
        monthly_power_kw_m=np.arange(24.0).reshape(2, 12) + 9,
    )
    yield replace(grid, cells=cells, coast=Coast(stretches, 2, 1, None, (28.01, -19.03), 35))


def test_every_figures_csv_holds_what_it_draws(tmp_path, example):
    drawn, faults = set(), {}

    def checked(function, subject):
        svg, drawing = style.draw(function, subject)
        drawn.add(function)
        if found := missing_from(Picture.of(svg, drawing).csv, drawing.figure):
            faults[f"{function.__module__}.{getattr(function, '__name__', '')}"] = found[:6]
        return "<svg><style></style></svg>", drawing

    with (
        patch.object(document, "draw", checked),
        patch.object(Figure, "savefig"),  # none of these changes a value
        patch.object(style, "fit"),
        patch("reportgen.render.fonts._subset", lambda face, letters: ""),
        patch("reportgen.render.html._typeset", lambda tex: "equation.svg 1"),
    ):
        for subject in subjects(tmp_path, example):
            make = contents.group_report if isinstance(subject, Group) else contents.site_report
            report = make(subject)
            report.markdown(HtmlDocument(report.subject, None), PLAIN)
        for screen in screens():
            atlas_files(screen, PLAIN, ["html"])
    assert not faults, "\n".join(f"{name}: {found}" for name, found in faults.items())
    assert set(every_figure()) - drawn == set()


@pytest.mark.parametrize(
    "add",
    [
        lambda ax: ax.plot([1, 2], np.cumsum([3.5, 4.25])),
        lambda ax: ax.bar([1], [7.75]),
        lambda ax: ax.axhline(7.75),
        lambda ax: ax.fill_between([1, 2], 0, [3.5, 7.75]),
        lambda ax: ax.text(1, 1, "7.8 m"),
        lambda ax: ax.set_title("Mean 7.8"),
    ],
)
def test_a_value_that_the_csv_lacks_is_noticed(add):
    figure, (ax,) = style.canvas(40)
    ax.plot([1, 2], [3.5, 4.25])
    ax.text(1, 1, "4.3 m")
    assert missing_from("x,y\n1,3.5\n2,4.25", figure) == []
    add(ax)
    assert len(missing_from("x,y\n1,3.5\n2,4.25", figure)) == 1
