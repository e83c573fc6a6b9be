"""The settings for the way to the shore."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reportgen.config.fields import Depth, File, Lower, Model, Typed

_Degrees = Annotated[float, Field(ge=-180, le=360), Typed]


class Nearshore(Model):
    """The way from the wave data's position to the shore."""

    profile: File | None = None
    """The depth profile, as a table of distance and depth."""
    facing_deg: Annotated[float, Field(ge=0, le=360), Typed] | None = None
    """The direction in which the coast faces the sea, clockwise from north."""
    converter_depth_m: Depth | None = None
    """Assess the converters at this depth on the profile."""
    friction_m2_s3: Annotated[float, Field(ge=0, le=1), Typed] = 0.038
    """The JONSWAP bottom friction. The default is as in Amrutha and Sanil Kumar (2020)."""
    breaking_ratio: Annotated[float, Field(ge=0.3, le=1), Typed] = 0.6
    """The greatest Hs, as a share of the depth. The default is for `simple` alone."""
    swan: File | None = None
    """The results of a SWAN run of your own, as a TABLE of points."""
    model: Annotated[Literal["spectral", "simple", "swan"], Lower] = "spectral"
    """What carries the waves along the profile. `swan` runs your own copy of SWAN."""

    @property
    def cap(self) -> float | None:
        """The limit on Hs over depth. Gradual breaking has one only if it is stated."""
        applies = self.model == "simple" or "breaking_ratio" in self.model_fields_set
        return self.breaking_ratio if applies else None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.profile and not self.swan:
            raise ValueError("add 'profile:' with a depth profile, or 'swan:' with a SWAN table")
        if self.converter_depth_m and not self.profile:
            raise ValueError("converter_depth_m is a place on a profile. Add 'profile:'")
        if self.model == "swan" and not self.profile:
            raise ValueError("'model: swan' runs SWAN along a profile. Add 'profile:'")
        return self


class SwanArea(Model):
    """The runs of `shelter.model: swan`."""

    box: tuple[_Degrees, _Degrees, _Degrees, _Degrees] | None = None
    """West, south, east and north. The default is the plant's island, or the sea near it."""
    cell_m: Annotated[float, Field(ge=10, le=10_000), Typed] | None = None
    """The side of SWAN's cells. The default gives at most 120 of them along the box."""
    runs: Annotated[int, Field(ge=5, le=1000)] = 60
    """The most sea states to run. A fifth of them first test the interpolation."""

    @model_validator(mode="after")
    def _has_area(self) -> Self:
        west, south, east, north = self.box or (0, 0, 1, 1)
        if not (-90 < south < north < 90 and 0 < (east - west) % 360 < 30):
            raise ValueError(
                "write the box as [west, south, east, north], in degrees, with south and west "
                "negative. It can be at most 30° wide"
            )
        return self


class Shelter(Model):
    """How the waves are carried to `plant.position`."""

    coastline: File | None = None
    """Polygons of land in GeoJSON, in place of the world's coastline."""
    depths: File | None = None
    """A grid of depths: NetCDF as from GEBCO or ETOPO, GeoTIFF, ESRI ASCII or XYZ."""
    model: Annotated[Literal["rays", "swan"], Lower] = "rays"
    """How the waves are carried. `rays` traces rays back from the plant; `swan` runs your SWAN."""
    swan: SwanArea | None = None
    """The area, the cells and the number of SWAN's runs."""

    @model_validator(mode="after")
    def _has_depths(self) -> Self:
        if self.model == "swan" and not self.depths:
            raise ValueError(
                "'model: swan' runs SWAN over a depth grid. Add 'depths:', as from 'reportgen "
                "fetch --bathymetry'"
            )
        return self
