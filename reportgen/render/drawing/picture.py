"""All that a page needs of a figure, as plain data."""

import itertools
import json
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Self

from reportgen.figures.kit.spots import Spot
from reportgen.words.escaping import csv_bytes

if TYPE_CHECKING:
    from reportgen.figures.kit.style import Drawing


@dataclass(frozen=True)
class Picture:
    """A `Drawing` once it is drawn. `narrow` is its version for telephones."""

    svg: str
    csv: str
    size: tuple[int, ...]
    is_shaded: bool
    spots: tuple[Spot, ...] = ()
    narrow: "Picture | None" = None
    row_names: tuple[float, ...] = ()

    @classmethod
    def of(cls, svg: str, drawing: "Drawing", narrow: "Picture | None" = None) -> Self:
        """From what `draw` returns."""
        csv = csv_bytes(list(drawing.data), itertools.zip_longest(*drawing.data.values()))
        looks = drawing.size, drawing.is_shaded, (*drawing.spots,)
        return cls(svg, csv.decode(), *looks, narrow, drawing.row_names)

    def to_bytes(self) -> bytes:
        """As JSON."""
        return json.dumps(asdict(self), default=lambda number: number.item()).encode()

    @classmethod
    def from_bytes(cls, content: bytes | None) -> "Picture | None":
        """The reverse of `to_bytes`; None for anything else."""
        try:
            return _picture(**json.loads(content or b""))
        except (ValueError, TypeError):
            return None


def _picture(size: Any, spots: Any, narrow: Any, row_names: Any = (), **rest: Any) -> Picture:
    rest |= {"size": tuple(size), "row_names": tuple(row_names)}
    places = tuple(Spot(**spot) for spot in spots)
    return Picture(spots=places, narrow=narrow and _picture(**narrow), **rest)
