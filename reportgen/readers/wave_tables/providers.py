"""What a provider's table leaves unsaid, recognised by its vocabulary."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.config.position import degrees
from reportgen.readers.names import convention_of
from reportgen.readers.tables.cells import number
from reportgen.readers.tables.preamble import stated
from reportgen.text import fold
from reportgen.words import _


@dataclass(frozen=True)
class Provider:
    """A family of tables. It is recognised when every pattern occurs in the header or above it."""

    name: str
    patterns: tuple[str, ...]
    zone: str | None = "UTC"
    convention: str | None = "from"
    metres: bool = True
    measured: bool = False
    aliases: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    west_positive: bool = False
    # What each usable value of the quality flag costs a row; any other value costs the whole row.
    flag_costs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


NDBC = Provider(_("NDBC text"), (r"\bwvht\b", r"\b(dpd|apd)\b", r"\b(yy|yyyy)\b"), measured=True)
SWAN = Provider(_("SWAN table"), (r"swan version",), zone=None, convention=None)
PROVIDERS = (
    NDBC,
    SWAN,
    Provider(_("NORA10 text"), (r"nora10|total sea +wind sea", r"\bdirm\b")),
    Provider(
        _("NORA3 table"),
        (
            r"\b(thq|pdir|tmp)\b",
            r"\bnora3|\b(fpi|(hs|tp|thq)_sea)\b|\bthq\b.*\b(tm[12p]|pdir)\b"
            r"|\b(tm[12p]|pdir)\b.*\bthq\b|\btm[12]\b.*\btmp\b",
        ),
        convention=None,  # a column under another name has been worked on since
        aliases={"tmp": "te", "pdir": "pdir (going to)"},
    ),
    Provider(_("ERA5 table"), (r"\bswh\b", r"\b(mwp|pp1d|mwd|mp2)\b")),
    Provider(_("Copernicus Marine table"), (r"\bvhm0\b",)),
    Provider(_("Puertos del Estado table"), (r"\b(simar|wana)\b|puertos del estado|valor nulo",)),
    Provider(_("WAVEWATCH III table"), (r"\bt0m1\b", r"\b(fp|cge)\b")),
    Provider(_("US hindcast table"), (r"\btime_index\b|wpto", r"significant.wave.height")),
    Provider(
        _("Sofar Spotter table"),
        (r"\bepoch time\b|\bmill?isec", r"directional spread|(mean|peak) spreading"),
        measured=True,
        aliases=dict.fromkeys(("mean period", "mean period (s)"), "tm01 (s)"),
    ),
    Provider(
        _("UK coastal monitoring table"),
        (r"\bflag\b", r"hs ?\(hm0\)", r"\bdirp\b|tz ?\(tm\)"),
        measured=True,
        # 4 fails the spread alone, and 8 the sea temperature.
        flag_costs=dict.fromkeys("048", ())
        | dict.fromkeys("25", ("tp", "direction"))
        | dict.fromkeys("36", ("direction",)),
    ),
    Provider(
        _("Canadian buoy table"),
        (r"\bstn_id\b", r"\bq_flag\b", r"\b(vcar|vwh)\b"),
        measured=True,
        date_order="mdy",
        west_positive=True,
        flag_costs=dict.fromkeys("0156", ()),
    ),
    Provider(
        _("Manly Hydraulics Laboratory table"), (r"manly hydraulics",), None, None, measured=True
    ),
)
PLAIN = Provider("table", (), zone=None, convention=None, metres=False)


def recognise(preamble: Sequence[str], names: Sequence[str]) -> Provider:
    """The provider of a table, or the plain table that implies nothing."""
    text = fold(" ".join([*preamble, *names])[:100_000])
    return next((p for p in PROVIDERS if all(re.search(x, text) for x in p.patterns)), PLAIN)


def described(preamble: Sequence[str]) -> dict[str, list[str]]:
    """Notes above the header that give a column's CF standard name: the cells after its name."""
    rows = (re.split(r"\s*[;,\t|]\s*", line.strip("#% \t\r;,")) for line in preamble)
    return {row[0]: row[1:] for row in rows if len(row) > 1 and row[1].startswith("sea_surface_")}


def _lettered(angle: str | None) -> str:
    return re.sub(r"([nsewo])[a-z]+$", r"\1", angle or "")


def stated_position(preamble: Sequence[str]) -> tuple[float, float] | None:
    """The position given above the header, in decimal degrees."""
    if any(re.search(r"\b(lat|lon)\w*[\s:=;]*[+-]?\d+(,\d|[° ]+\d)", fold(x)) for x in preamble):
        return None  # minutes and seconds, or a decimal comma: the whole degrees would mislead
    try:
        lat = degrees(_lettered(stated(preamble, "lat(?:itude?)?")), "NS")
        lon = degrees(_lettered(stated(preamble, "lon(?:gitude?)?")), "EWO")
    except ValueError:
        return None
    return (lat, lon) if abs(lat) <= 90 and abs(lon) <= 360 else None


def stated_depth(preamble: Sequence[str]) -> float | None:
    """The water depth given above the header."""
    return number(stated(preamble, "(?:water depth|profundidade?)") or "")


def stated_convention(preamble: Sequence[str]) -> str | None:
    """Whether a line above the header says that wave directions are "going to"."""
    lines = [fold(line) for line in preamble if re.search(r"(?i)\bdirec", line)]
    return "to" if any(convention_of(x) == "to" and "wind" not in x for x in lines) else None


def mentions_unit(lines: Sequence[str]) -> str | None:
    """A unit of length other than the metre, named in lines that may be about wave heights."""
    for line in map(fold, lines):
        found = re.search(r"(?<![\d.] )\b(ft|feet|cm|centimet\w+|pies|pieds)\b", line)
        if found and not re.search(r"depth|profund|elevation|tide|level", line):
            return "cm" if found[1].startswith("c") else "ft"
        if re.search(r"\bunits?\W+(english|imperial)\b|\b(english|imperial) units\b", line):
            return "ft"
    return None
