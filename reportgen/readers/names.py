"""The one table of names, for the columns of tables and the variables of NetCDF."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from reportgen.readers.tables.labels import METRES as METRES
from reportgen.readers.tables.labels import (
    TIME_NAMES,
    TIME_PHRASE,
    Role,
    ranked,
    spellings,
    split_label,
)
from reportgen.readers.tables.labels import unit_of as unit_of

# Whole names, in lower case and without punctuation. An earlier name is preferred to a later one.
_SHORT = {
    "hs": "hm0 vhm0 hs swh wvht hsig hsign wavehs htsgw htsgwsfc htsgwsurface hmo vghs thgt wssh "
    "hsignificant sigwaveheight sigheight h13 h13d vavh whth vcar vwh vwh$",
    "hmax": "hmax hmaxd vzmx vcmx vemh wmxh maxwaveheight",
    "te": "te tm10 vtm10 tmm10 t0m1 tm0m1 tmminus10 tenergy mwp",
    "tp": "tp vtpk pp1d dpd tpeak wavetp tp1 tps tpsmoo rtp rtpeak tpk pwp perpw perpwsfc "
    "perpwsurface vtp vtp$ tpico tpic tper wppe",
    "tz": "tz tm02 vtm02 t02 tm2 mp2 vtza wavetz apd tzero",
    "tm01": "tm01 vtm01 t01 tm1 mp1 waveta",
    "tm": "tm tmean tmed tav tavg tmoy vgta",
    "period": "period periodo periode waveperiod per",
    "fp": "fp fpeak",
    "fe": "f0m1",
    "fz": "f02",
    "direction": "mwd vmdr dirm mdir meandir thq dm dmd theta0 thetam wavedir wdirbuoy wvdir "
    "dmean wavedirmean mndir dirmn dirmean avgdir diravg th1m",
    "station": "station stationid stationname stationcode site siteid sitename buoy buoyname name "
    "buoyid stn stnid platform platformid platformcode location locationid estacion estacao boya "
    "boia bouee point pointid id",
    "variable": "variable parameter parametro parametre",
    "value": "value valor valeur",
    "units": "unit units unidad unidade unite",
    "lat": "lat latitude latitud metadeploylatitude navlat",
    "lon": "lon long lng longitude longitud metadeploylongitude navlon",
    "depth": "depth dep dpt waterdepth metawaterdepth deptho wmb profundidad profundidade "
    "profondeur",
    "elevation": "elevation z bedlevel bathymetry cota",
    "distance": "distance dist chainage distancia distancefromshore distancetoshore",
    "x": "xp x",
    "y": "yp y",
    "flag": "flag qc qcflag qf quality qualityflag qflag qce valueqc qualitycode waveflagprimary "
    "calidad qualidade qualite",
    "lead": "lead leadtime leadhours leadh leadtimeh leadtimehours step stephours forecaststep "
    "forecasthour forecastperiod fhr",
}
_BY_NAME = ranked(_SHORT) | TIME_NAMES
# Names that say little lose to any description.
VAGUE = 300
_BY_NAME |= dict.fromkeys(("waveheight", "wavehgt"), ("hs", VAGUE))
_BARE_DIRECTIONS = ("dir", "direction", "direccion", "direcao", "direccao")
_BY_NAME |= dict.fromkeys(_BARE_DIRECTIONS, ("direction", VAGUE))
# A direction at the peak loses to any other.
AT_PEAK = 600
_PEAK_DIRECTIONS = (
    "dirp pdir dp dpm vped wavedp pkdir dirpw dirpwsfc dirpwsurface thetap th1p peakdir tdir wpdir "
    "wpdi thtp dirtp tpdir dirpk dirpeak dpeak"
)
_BY_NAME |= {name: ("direction", AT_PEAK + n) for n, name in enumerate(_PEAK_DIRECTIONS.split())}
_BY_NAME["mwp"] = ("te", 50)

_HEIGHT = r"\b(height|hgt|ht|altura|alt|hauteur)\b"
_PERIOD = r"\b(period[oe]?|per)\b"
_DIRECTION = r"\b(dir|direc\w*)\b"
_PEAK = r"\b(peak|pk|pico|pic|dominante?|density maximum)\b"
_MEAN = r"\b(mean|mn|average|avg|medi[oa]|moyenne?)\b"
_WAVE = r"\b(waves?|olas?|oleaje|ondas?|ondulacao|agitacao|vagues?|houle)\b"
# Descriptions, CF standard names among them. The first entry whose patterns all match decides.
_PHRASES: tuple[tuple[str | None, tuple[str, ...]], ...] = (
    (None, (r"\b(of|to) (the )?(highest|maximum)|\b(crest|trough|tenth|tide|current|slope)\b",)),
    (None, (r"\bmaximum energy|\b(stokes|drift|corriente|courant|corrente|directional)\b",)),
    ("hs", (_HEIGHT, r"\b(sig|signif\w*)\b")),
    ("hmax", (_HEIGHT, r"\bmax\w*")),
    ("direction", (_DIRECTION, rf"{_MEAN}|\bproced")),
    ("direction", (_DIRECTION, rf"{_PEAK}|{_WAVE}|\b[tf]p\b")),
    ("te", (_PERIOD, r"\b(energ\w*|inverse)\b")),
    ("tz", (_PERIOD, r"\b(zero|cero|zeros|second frequency|second moment|upcross\w*)\b")),
    ("tm01", (_PERIOD, r"\bfirst (frequency|moment)\b")),
    ("tp", (_PERIOD, _PEAK)),
    ("fp", (r"\b(freq\w*|frecuencia)\b", _PEAK)),
    (None, (r"\b(max\w*|signif\w*|return)\b",)),
    ("tm", (_PERIOD, _MEAN)),
    ("period", (_PERIOD,)),
    (None, (_MEAN,)),
    ("hs", (_HEIGHT, rf"{_WAVE}|\b(mer|mar) total")),
    ("time", (TIME_PHRASE,)),
)
_TOTAL = re.compile(r"combin|total sea|mer totale|mar total|wind and swell|waves? and swell")
_NO_PART = re.compile(r"\bsea (surface|state|floor)|\bprimary wave")
_PARTITION = re.compile(
    r"\b(swell\w*|wind\w*|sea|ww|sw\d?|partition\d*|part\d|primary|secondary|f[12]|v|viento|"
    r"vento?|fondo|fundo|primaire|secondaire|ig|infragravity|wsea|s\d|inclusive range)\b"
)
_PARTITION_NAMES = frozenset(
    ("swp", "wwh", "wwp", "shww", "shts", "mpww", "mpts", "hswell", "whgt", "shgt", "wvhgt")
)
_STATISTIC = re.compile(
    r"\b(std|sd|stdev|err|error|min|anomaly|bias|spread\w*|spr|p\d\d|count|tests)\b"
)
_FLAG = re.compile(
    r"(.+?) (qc|flag|qc flag|qc agg|qf|quality|quality flag|quality control|status|status flag)"
    r"|(?:qc|flag) (.+)"
)
_TOWARDS = re.compile(
    r"\b(to direction|going to|towards?|propagation|propagacion|hacia|vers)\b|\bto$|^thq$"
)
_FROM = re.compile(r"\b(from|proced\w*|provenance|proveniencia)\b")
WAVE_QUANTITIES = (
    "hs", "hmax", "te", "tp", "tz", "tm01", "tm", "period", "fp", "fe", "fz", "direction",
)  # fmt: skip


@dataclass(frozen=True)
class Meaning(Role):
    """What a name stands for in a record of waves."""

    partial: bool = False  # swell or wind sea, not the total sea
    convention: str | None = None  # "from" or "to", where the name says
    flags: str | None = None  # for a flag: the quantity it is about
    site: str | None = None  # the suffix of columns that stand side by side: height_0, height_1
    notes: tuple[str, ...] = ()  # why this column was taken, where another could serve
    doubts: tuple[str, ...] = ()  # warnings that go with taking it


Identify = Callable[[str], Meaning]


def convention_of(words: str) -> str | None:
    """Whether some words say that directions are "to" or "from"."""
    words = re.sub(r"\bfrom (true )?n(orth)?( towards? e(ast)?)?\b", "", words).strip()
    return "to" if _TOWARDS.search(words) else "from" if _FROM.search(words) else None


def part_first(label: str) -> str:
    """A name of MIKE's that ends in ", W" or ", S", with its part of the sea spelt out."""
    match = re.fullmatch(r"(.*\bWave\b.*), ?([WS])( ?[(\[].*)?", label.strip()[:200])
    if not match:
        return label
    return f"{'wind sea' if match[2] == 'W' else 'swell'} {match[1]}{match[3] or ''}"


@lru_cache(maxsize=4096)
def identify(label: str) -> Meaning:
    """The meaning of a column's label or a variable's name."""
    if label.strip().lstrip("#%").strip() == "SwH":  # NDBC's swell height; ERA5's total is swh
        return Meaning("hs", 900, partial=True)
    if label.isdigit():
        return Meaning()
    text, words, notes, unit, site = split_label(part_first(label))
    if len(words) > 1 and not site and words[-1] in ("true", "mag", "magnetic"):  # which north
        words.pop()
    everything = " ".join(re.findall(r"[a-z0-9]+", text))
    if "".join(words) not in _BY_NAME and (flag := _FLAG.fullmatch(" ".join(words))):
        about = identify(flag[1] or flag[3])
        if about.quantity in WAVE_QUANTITIES and not about.partial:
            return Meaning("flag", about.rank, flags=about.quantity)
        return Meaning()
    quantity, rank = _quantity(words, notes)
    if quantity not in WAVE_QUANTITIES:
        return Meaning(quantity, rank, unit)
    if unit == "hz" and quantity in ("tp", "te", "tz"):
        quantity = f"f{quantity[1]}"
    if not fits_unit(quantity, unit):
        return Meaning()
    total = _TOTAL.search(everything)
    partial = _PARTITION.search(_NO_PART.sub("", everything)) or "".join(words) in _PARTITION_NAMES
    rank = min(rank, 60) if total else rank
    is_partial = bool(partial and not total)
    return Meaning(quantity, rank, unit, is_partial, convention_of(everything), site=site)


def swh_is_swell(labels: Sequence[str]) -> bool:
    """Whether swh stands among NDBC's names, where it is the swell's height and not the total.

    Others write swp and swd beside a total swh, so those two need another height beside them.
    """
    names = {spellings(label)[1] for label in labels}
    others = (identify(name) for name in names - {"swh"})
    has_total = any(one.quantity == "hs" and not one.partial for one in others)
    return bool(names & {"wvht", "wwh", "wwp", "wwd"} or (has_total and names & {"swp", "swd"}))


def fits_unit(quantity: str | None, unit: str | None) -> bool:
    """False for a namesake: Te in °C is a temperature, and ERA5's tp in metres is rain."""
    is_period = quantity in ("te", "tp", "tz", "tm01", "tm", "period")
    return not (is_period and (unit == "other" or unit in METRES))


def _quantity(words: list[str], notes: list[str]) -> tuple[str | None, int]:
    key, phrase = "".join(words), " ".join(words)
    if _STATISTIC.search(phrase) and key not in _BY_NAME:
        return None, 0
    found = _BY_NAME.get(key) or _described(phrase)
    if found[0] in ("tm", "period"):  # as in "Mean period (Tz)" or "Mean period Tm02"
        for name in (*(re.sub(r"\W", "", note) for note in notes), *words):
            if _BY_NAME.get(name, ("",))[0] in ("te", "tp", "tz", "tm01"):
                return _BY_NAME[name][0], 100
    if notes and (found[0] in ("tm", "period") or (found[0] == "hs" and found[1] > 100)):
        with_notes = _described(" ".join([*words, *notes]))  # as in "Wave height (max)"
        found = with_notes if with_notes[0] or found[0] == "hs" else found
    if found[0] == "direction" and re.search(rf"{_PEAK}|{_MEAN}|\b[tf]p\b", " ".join(notes)):
        with_notes = _described(" ".join(["wave direction", *notes]))  # as in "Direction (peak)"
        found = with_notes if with_notes[0] == "direction" else found
    if found[0] is None and key in _PARTITION_NAMES:
        return "hs" if "h" in key else "tm", 900
    if found[0] is None and len(words) > 1 and not {"max", "maximum", "dir"} & set(words):
        spelt_apart = ("".join(w) for w in (words[:2], words[-2:]) if len(w[0]) == 1)
        for word in (
            words[0],
            words[-1],
            *spelt_apart,
        ):  # as in "Hs buoy", "model_tp" or "h_s_buoy"
            if _BY_NAME.get(word, ("",))[0] in ("hs", "te", "tp", "tz", "tm01") or word == "dirm":
                return _BY_NAME[word][0], 500
    return found


def _described(phrase: str) -> tuple[str | None, int]:
    for rank, (quantity, patterns) in enumerate(_PHRASES):
        if all(re.search(pattern, phrase) for pattern in patterns):
            if quantity == "direction":  # the mean direction goes before any peak direction
                if re.search(rf"{_PEAK}|\b[tf]p\b", phrase):
                    return quantity, AT_PEAK + 50
                return quantity, 5 if re.search(_MEAN, phrase) else 100
            return quantity, 100 + rank
    return None, 0
