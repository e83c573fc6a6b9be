"""What a web page adds to a figure: links on a map, a narrow version, and its look in the dark."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from reportgen.figures.kit.spots import Spot
from reportgen.render.drawing.picture import Picture


@dataclass(frozen=True)
class Pin:
    """A link that lies over a marker. `style` holds its place, for `figures.css`."""

    name: str
    address: str
    style: str


@dataclass(frozen=True)
class OnScreen:
    """How a figure appears on a web page.

    A shaded figure stays light on a dark page, so that darker still means more.
    """

    is_shaded: bool = True
    narrow_size: tuple[int, ...] | None = None
    pins: Sequence[Pin] = ()
    row_names: str = ""  # the place of the margin that names its rows, for `figures.css`


def on_screen(
    drawing: Picture, narrow: Picture | None, pages: Sequence[tuple[str, str]]
) -> OnScreen:
    """`pages` has the folder and the file of each row that a map was drawn from."""
    pins = [
        Pin(spot.name, quote("/".join(pages[spot.row])), _place(spot, "") + _place(twin, "n"))
        for spot, twin in zip(drawing.spots, (narrow or drawing).spots, strict=True)
    ]
    margin = drawing.row_names
    names = "--width:{:.4f};--top:{:.2%};--bottom:{:.2%}".format(*margin) if margin else ""
    return OnScreen(drawing.is_shaded, narrow.size if narrow else None, pins, names)


def _place(spot: Spot, prefix: str) -> str:
    shares = {"x": spot.x, "y": spot.y, "w": spot.width}
    return "".join(f"--{prefix}{name}:{share:.2%};" for name, share in shares.items())
