"""What a reader says of one series."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from reportgen.config.site import Site
from reportgen.errors import InputError
from reportgen.readers.piece import LatLon, Piece
from reportgen.readers.site_files import named_files
from reportgen.words import Message, _, _p

_SUBJECTS = {
    "demand": _p("series", "Demand"),
    "sun": _p("series", "Sun"),
    "wind": _p("series", "Wind"),
    "weather": _p("series", "Weather"),
}


@dataclass
class Notes:
    """The warnings, assumptions and errors about one block of `island`."""

    site: Site
    key: str
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    @property
    def block(self) -> str:
        """Its name in the site file."""
        return f"island.{self.key}"

    @cached_property
    def files(self) -> list[Path]:
        """Those that the block names."""
        return named_files(self.site, f"{self.block}.series")

    @property
    def position(self) -> LatLon | None:
        """Where the island is, as far as the site file says."""
        stated = self.site.plant.position or self.site.position
        return stated.pair if stated else None

    def warn(self, text: str, /, **values: object) -> None:
        """Add a warning, which is a message of the catalogue."""
        self.warnings.append(self._named(_(text, **values)))

    def assume(self, text: str, /, **values: object) -> None:
        """Note an assumption, which is a message of the catalogue."""
        self.assumptions.append(self._named(_(text, **values)))

    def take(self, piece: Piece) -> None:
        """Add what was noted while a file was read."""
        self.warnings += map(self._named, piece.warnings)
        self.assumptions += map(self._named, piece.assumptions)

    def refuse(self, problem: str, *settings: str) -> InputError:
        """An error at the block's line, with any settings of which one would mend it."""
        if settings:
            which = "one of these" if settings[1:] else "this"
            problem += f" Add {which} under '{self.key}:':" + "".join(
                f"\n    {s}" for s in settings
            )
        return self.site.error(("island", self.key), problem)

    def _named(self, note: str) -> Message:
        return Message("{subject}: {note}", {"subject": _SUBJECTS[self.key], "note": note})
