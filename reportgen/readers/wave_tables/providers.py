"""What a provider's table leaves unsaid, recognised by its vocabulary."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from reportgen.config.position import degrees
from reportgen.readers.names import convention_of, identify, swh_is_swell
from reportgen.readers.tables.cells import number
from reportgen.readers.tables.parsing import Table
from reportgen.readers.tables.preamble import stated
from reportgen.text import fold
from reportgen.waves.record import PERIODS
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
    # Others copy its names, so a unit or a convention stated above the header goes first.
    by_names: bool = False


NDBC = Provider(_("NDBC text"), (r"\bwvht\b", r"\b(dpd|apd)\b", r"\b(yy|yyyy)\b"), measured=True)
SWAN = Provider(_("SWAN table"), (r"swan version",), zone=None, convention=None)
NORA3 = Provider(
    _("NORA3 table"),
    (
        r"\b(thq|pdir|tmp)\b",
        # NORA3 is known by its title; by a name that only it uses, beside another; or by three
        # names that others use too.
        r"\bnora3|\b(fpi|thq_sea)\b|^(?=.*\bthq\b).*\b(tm[12p]|pdir|(hs|tp)_sea)\b"
        r"|^(?=.*\btmp\b)((?=.*\btm1\b).*\btm2\b|(?=.*\bpdir\b).*\b(hs|tp)_sea\b)",
    ),
    convention=None,  # a column under another name has been worked on since
    aliases={"tmp": "te", "pdir": "pdir (going to)"},
)
ERA5 = Provider(_("ERA5 table"), (r"\bswh\b", r"\b(mwp|pp1d|mwd|mp2)\b"), by_names=True)
PROVIDERS = (
    NDBC,
    SWAN,
    Provider(_("NORA10 text"), (r"nora10|total sea +wind sea", r"\bdirm\b")),
    NORA3,
    ERA5,
    Provider(_("Copernicus Marine table"), (r"\bvhm0\b",), by_names=True),
    Provider(
        _("Puertos del Estado table"),
        (r"\b(simar|wana)\b|puertos del estado|valor nulo.*fecha \(gmt\)",),
    ),
    Provider(_("WAVEWATCH III table"), (r"\bt0m1\b", r"\b(fp|cge)\b"), by_names=True),
    Provider(
        _("US hindcast table"), (r"\btime_index\b|wpto", r"significant.wave.height"), by_names=True
    ),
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
PLAIN = Provider("table", (), zone=None, convention=None, metres=False, by_names=True)


def recognise(preamble: Sequence[str], names: Sequence[str]) -> Provider:
    """The provider of a table, or the plain table that implies nothing."""
    text = fold(" ".join([*preamble, *names])[:100_000])
    likely = (p for p in PROVIDERS if p is not ERA5 or proves_era5(preamble, names))
    return next((p for p in likely if all(re.search(x, text) for x in p.patterns)), PLAIN)


def of_table(table: Table) -> Provider:
    """The provider that the names show, unless the values belie it."""
    provider = recognise(table.preamble, table.names)
    loaded = {fold(name): n for n, name in enumerate(table.names) if n in table.frame}
    if provider is NORA3 and "tmp" in loaded and "nora3" not in fold(" ".join(table.preamble)):
        # An energy period rises and falls with the other periods, as a temperature does not.
        periods = [name for name in loaded if name == "tmp" or identify(name).quantity in PERIODS]
        values = pd.DataFrame({name: table.numbers(loaded[name])[0] for name in periods})
        if values.corr("spearman", min_periods=48)["tmp"].drop("tmp").max() < 0.3:
            return PLAIN
    return provider


def proves_era5(preamble: Sequence[str], names: Sequence[str]) -> bool:
    """Whether a table is ERA5's. Others abbreviate to SWH, MWP and MWD too, in capitals."""
    bare = {re.sub(r"\s*[(\[].*", "", name) for name in names}
    own = {*map(fold, bare)} & {"pp1d", "mp1", "mp2", "shww", "shts", "expver", "valid_time"}
    is_titled = re.search(r"\bera.?5|ecmwf", fold(" ".join(preamble)))
    is_spelt_so = "swh" in bare and bare & {"mwp", "mwd"}
    return bool(own or is_titled or is_spelt_so) and not swh_is_swell(names)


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
