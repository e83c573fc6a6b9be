"""The site, project and device files."""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, AliasChoices, Field, PrivateAttr

from reportgen.config import methods
from reportgen.config.chapters import Chapters
from reportgen.config.data import Reference, Waves
from reportgen.config.fields import (
    Ascending,
    Currency,
    Depth,
    File,
    Files,
    Identifier,
    Lower,
    Model,
    Name,
    OneOrMore,
    Positive,
    PriceYear,
    Range,
    Text,
    Typed,
)
from reportgen.config.hazards import Extremes
from reportgen.config.island import Island
from reportgen.config.languages import Code, Codes, ProjectText
from reportgen.config.position import Position
from reportgen.config.shore import Nearshore, Shelter
from reportgen.config.thousands import Ambiguous
from reportgen.config.yamlfile import Place, YamlFile, dotted
from reportgen.errors import InputError, bad_input
from reportgen.words import _

Month = Annotated[int, Field(ge=1, le=12)]
NoteChapter = Literal[
    "summary", "data", "validation", "climate", "stability", "trend", "extremes", "nearshore",
    "campaign", "converters", "economics", "environment", "methods", "at_plant", "decision",
    "island",
]  # fmt: skip
COUNT_IF_STATED = (  # stating one of these changes a result, even at its default value
    "physics.te_over_tp", "physics.te_over_tz", "physics.te_over_tm01", "nearshore.breaking_ratio",
    "economics.losses.downtime", "economics.model", "economics.capital", "economics.logistics",
    "economics.maintenance", "economics.decommissioning",
)  # fmt: skip
SEASONS: dict[str, tuple[int, ...]] = {
    _("Dec–Feb"): (12, 1, 2),
    _("Mar–May"): (3, 4, 5),
    _("Jun–Aug"): (6, 7, 8),
    _("Sep–Nov"): (9, 10, 11),
}


def _whole_year(seasons: dict[str, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
    months = [month for season in seasons.values() for month in season]
    for month in range(1, 13):
        if months.count(month) != 1:
            where = "more than one season" if month in months else "no season"
            raise ValueError(f"month {month} is in {where}. Put each month in exactly one")
    return seasons


def _colour(value: str) -> str:
    if not re.fullmatch("#[0-9a-fA-F]{6}", value):
        raise ValueError('write the colour in quotes, as in "#12436d"')
    return value


@dataclass(frozen=True)
class Origin:
    """The files that a site's settings came from, the most specific first."""

    layers: tuple[tuple[YamlFile, Place], ...] = ()

    def locate(self, place: Place) -> tuple[Path, int]:
        """The file and line that set a value, or that come nearest to it."""
        best = (-1, Path("site"), 0)
        for file, prefix in self.layers:
            depth, line = file.find((*prefix, *place))
            if depth - len(prefix) > best[0]:
                best = (depth - len(prefix), file.path, line)
        return best[1], best[2]

    def layer(self, place: Place) -> tuple[YamlFile, Place] | None:
        """The file that sets a value, and the block of it that holds the settings."""
        for file, prefix in self.layers:
            if file.find((*prefix, *place))[0] == len(prefix) + len(place):
                return file, prefix
        return None


class Project(Model):
    """What `_project.yml` says of the whole publication."""

    title: Name = Field(default_factory=lambda: _("Wave-energy feasibility reports"))
    """The title of the index of reports."""
    description: Text | None = None
    """A few sentences for the index, under its title."""
    organisation: Name | None = None
    """The name of the publisher, for every cover and page."""
    logo: File | None = None
    """The logo for every cover and page, as a PNG, JPEG or SVG file."""
    colour: Annotated[str, AfterValidator(_colour)] | None = None
    """The colour of headings and the cover. It must be dark enough to carry white text."""
    date: datetime.date | None = None
    """The date on the cover. The default is that of SOURCE_DATE_EPOCH, or none."""
    pdf_a: bool = False
    """Write PDF/A-3b, for archives."""
    language: Code | None = None
    """The language of every site that states none. The default is English."""
    languages: Codes | None = None
    """The languages to publish in. The files of the first have no language code in their names."""
    translations: dict[Code, ProjectText] = Field(default_factory=dict)
    """The project's own text in other languages, by the language's code."""

    @property
    def codes(self) -> tuple[str, ...]:
        """The languages of the index, its own first."""
        stated = filter(None, (self.language, *(self.languages or ())))
        return tuple(dict.fromkeys(stated)) or ("en",)

    def in_language(self, code: str) -> "Project":
        """A copy with the project's own text in a language, where it has any."""
        text = self.translations.get(code)
        return self.model_copy(update=text.model_dump(exclude_none=True)) if text else self


class SiteText(Model):
    """A site's own text in another language."""

    name: Name | None = None
    """The name of the site, in that language."""
    description: Text | None = None
    """The description of the site, in that language."""
    credit: Text | None = None
    """The credit for the wave data, in that language."""
    licence: Text | None = None
    """The licence of the wave data, in that language."""
    notes: dict[NoteChapter, Annotated[tuple[Text, ...], OneOrMore]] = Field(default_factory=dict)
    """Your remarks by chapter, in that language."""


class Site(Model):
    """One place to assess. Only `name` and `waves` are needed."""

    name: Name
    """The name of the site, for the cover."""
    description: Text | None = None
    """A sentence or two about the site, for the cover."""
    position: Position | None = None
    """Where the wave data is. It picks the cell of a gridded file, and puts the site on the maps.
    The default is the position in the data.
    """
    depth_m: Depth | None = None
    """The water depth at the data's position. Without it, wave power is that of deep water. If the
    plant has no position or depth of its own, this depth also picks the converters that suit.
    """
    waves: Waves = Waves()
    physics: methods.Physics = methods.Physics()
    seasons: Annotated[
        dict[Name, Annotated[tuple[Month, ...], Field(min_length=1)]],
        Field(min_length=2, max_length=6),
        AfterValidator(_whole_year),
    ] = SEASONS
    """The names of the seasons, each with its months. Every month must be in exactly one."""
    climate: methods.Climate = methods.Climate()
    forecast: methods.Forecast = methods.Forecast()
    campaign: methods.Campaign = methods.Campaign()
    extremes: Extremes = Extremes()
    devices: Annotated[Files, Field(min_length=1)] | None = None
    """The converters to assess: ids, and paths of device files or of SAM's library. The default is
    every built-in converter.
    """
    converters: methods.Converters = methods.Converters()
    economics: methods.Economics = methods.Economics()
    plant: methods.Plant = methods.Plant()
    reference: Reference | None = None
    nearshore: Nearshore | None = None
    region_maps: bool = True
    """Whether to map the wave power round the points of a site, where they share a gridded file."""
    notes: dict[NoteChapter, Annotated[tuple[Text, ...], OneOrMore]] = Field(default_factory=dict)
    """Remarks of your own, by the chapter that should end with them."""
    distance_to_shore_km: Annotated[float, Field(ge=0, le=1000), Typed] | None = None
    """The distance from the plant to the shore, for the cost of its cable. The default is the
    distance from `plant.position`, or else 5 km, as in the reference design.
    """
    uncertainty: methods.Uncertainty = methods.Uncertainty()
    language: Code | None = None
    """The language of the report. The default is the project's."""
    languages: Codes | None = None
    """The languages to publish this site in. The default is the project's."""
    translations: dict[Code, SiteText] = Field(default_factory=dict)
    """The site's own text in other languages, by the language's code."""
    shelter: Shelter = Shelter()
    island: Island | None = None
    """The island's demand and its other sources, for what waves are worth to its grid."""
    chapters: Chapters = Chapters()
    """Chapters of your own to add, and ours to leave out."""
    author: Name | None = None
    """Who prepared the report, for the cover."""
    reviewer: Name | None = None
    """Who checked the report, for the cover."""
    revision: Name | None = None
    """The report's version, such as `2` or `Draft B`, for the cover."""

    _id: str = PrivateAttr("site")
    _path: Path = PrivateAttr(Path("site.yml"))
    _loaded_from: Path | None = PrivateAttr(None)  # the absolute path of its folder
    _points: tuple["Site", ...] = PrivateAttr(())
    _scenarios: tuple["Site", ...] = PrivateAttr(())
    _plants: tuple[tuple[float, float], ...] = PrivateAttr(())
    _project: Project = PrivateAttr(default_factory=Project)
    _origin: Origin = PrivateAttr(Origin())
    _ignored: tuple[str, ...] = PrivateAttr(())
    _ambiguous: tuple[Ambiguous, ...] = PrivateAttr(())
    _group_text: dict[str, SiteText] = PrivateAttr(default_factory=dict)

    @property
    def id(self) -> str:
        """The name of the report's folder: the file's stem, or the point's id."""
        return self._id

    @property
    def path(self) -> Path:
        """The site file."""
        return self._path

    @property
    def folder(self) -> Path:
        """The folder that paths are relative to, even after the working folder has changed."""
        as_given = self._path.parent
        is_same = self._loaded_from in (None, as_given.absolute())
        return as_given if is_same else self._loaded_from or as_given

    @property
    def points(self) -> tuple["Site", ...]:
        """The site's points, each a complete site with all that it inherits."""
        return self._points

    @property
    def plants(self) -> tuple[tuple[float, float], ...]:
        """The positions of the plants of all the points in its file."""
        return self._plants

    @property
    def scenarios(self) -> tuple["Site", ...]:
        """The same site under other settings, each complete, with its own id and name."""
        return self._scenarios

    @property
    def project(self) -> Project:
        """The publication that the site belongs to."""
        return self._project

    @property
    def codes(self) -> tuple[str, ...]:
        """The languages of the report, its own first."""
        own = self.language or (self.languages or self.project.codes)[0]
        return tuple(dict.fromkeys((own, *(self.languages or self.project.languages or ()))))

    def in_language(self, code: str) -> "Site":
        """A copy with the site's and its project's own text in a language, where they have any."""
        text = self.translations.get(code, SiteText())
        names = text.model_dump(include={"name", "description"}, exclude_none=True)
        credits = text.model_dump(include={"credit", "licence"}, exclude_none=True)
        waves = self.waves.model_copy(update=credits)
        site = self.model_copy(update=names | {"waves": waves, "notes": self.notes | text.notes})
        site._project = self._project.in_language(code)
        site._scenarios = tuple(one.in_language(code) for one in self._scenarios)
        return site

    def group_name(self, code: str) -> str | None:
        """For a point: its site's name in a language, where that is given."""
        return self._group_text.get(code, SiteText()).name

    @property
    def power_depth_m(self) -> float | None:
        """The depth that wave power is computed for; None means deep water."""
        return None if self.physics.deep_water else self.depth_m

    @property
    def code_page(self) -> str | None:
        """The code page inferred for a site or project file that is not in Unicode."""
        inferred = (file.code_page for file, _place in self._origin.layers)
        return next(filter(None, inferred), None)

    @property
    def ignored_files(self) -> tuple[str, ...]:
        """The names of files beside the site that look like its project file, and are not read."""
        return self._ignored

    @property
    def ambiguous_numbers(self) -> tuple[Ambiguous, ...]:
        """Settings typed as 1.200 that would be allowed as 1200 too."""
        return self._ambiguous

    @property
    def file_quirks(self) -> tuple[object, ...]:
        """All that is known of the site file, beyond its settings, that a report may warn of."""
        return self.code_page, self._ignored, self._ambiguous

    def only(self, settings: Collection[str]) -> Self:
        """A copy with only some settings. It knows its file, but nothing else of its own."""
        part = super().only(settings)
        del part._id, part._points, part._scenarios, part._project, part._group_text
        del part._plants
        return part

    def error(self, place: Place, problem: str) -> InputError:
        """An error that points to the line of a setting."""
        file, line = self._origin.locate(place)
        return bad_input(file, f"{dotted(place)}: {problem}", line)

    def settings(self) -> dict[str, Any]:
        """Every setting in force, defaults included."""
        return self.model_dump(mode="json")


class DeviceFile(Model):
    """A converter of your own."""

    name: Name
    """The name of the converter, as reports print it."""
    matrix: File
    """The power matrix: a CSV or xlsx table of output over Hs and period."""
    rated_kw: Positive
    """The rated power of one unit."""
    id: Identifier | None = None
    """The id by which site files name the device. The default is the file's stem."""
    period: Annotated[Literal["te", "tp", "tz"], Lower] | None = None
    """The period that indexes the matrix. Needed unless the matrix names it."""
    unit: Annotated[Literal["w", "kw", "mw"], Lower] | None = None
    """The unit of the matrix. The default is the one it states, else kW."""
    rows: Annotated[Literal["hs", "period"], Lower] | None = None
    """What runs down the first column, where the matrix does not show it."""
    sheet: Name | None = None
    """Which sheet to take from a workbook, or which row from SAM's library."""
    kind: Name | None = None
    """The kind of converter, such as a point absorber."""
    depth_m: Range | None = None
    """The least and the greatest water depth that the converter suits."""
    width_m: Positive | None = None
    """The width of one unit, for the area that a line of them takes."""
    length_m: Positive | None = None
    """The length of one unit, for the area that a line of them takes."""
    spacing_m: Positive | None = None
    """The distance between units, for the plant's area and the length of its cables."""
    cost_per_kw: Positive | None = None
    """The cost of the device alone, for each kW of rated power."""
    cost_range_per_kw: Annotated[tuple[Positive, Positive], Ascending] | None = None
    """The lowest and the highest that this cost may be."""
    currency: Currency = "USD"
    """The currency of the cost. It must be US dollars or the site's currency."""
    co2_g_per_kwh: Range | None = None
    """The lowest and the highest estimate of the device's emissions over its life."""
    impacts: Text | None = None
    """The device's effects on the environment, in your own words."""
    note: Text | None = None
    """A remark about the device, which reports print."""
    sources: Annotated[tuple[Text, ...], OneOrMore] = ()
    """Where the device's figures come from."""
    cost_year: PriceYear | None = Field(
        default=None, validation_alias=AliasChoices("cost_year", "year")
    )
    """The year whose money the cost is in. It may be written `year`."""
    cost_curve: Annotated[Literal["rm3", "rm5", "rm6"], Lower] | None = None
    """Price the device by this curve of the reference model, unless it has a cost of its own."""
