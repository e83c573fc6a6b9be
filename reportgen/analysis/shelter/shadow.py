"""For a site file with no `plant.position`: does land hide its `position` from the data's waves?"""

from dataclasses import dataclass

from reportgen.analysis.shelter.bearings import Arcs, arcs_text, hidden_arcs
from reportgen.analysis.shelter.passage import by_straight_rays
from reportgen.analysis.shelter.row_ratios import has_directions, row_ratios
from reportgen.analysis.shelter.spot import REFERENCE_KM, SAME_SPOT_KM
from reportgen.analysis.study import Study
from reportgen.waves.geography import distance_km
from reportgen.waves.shoreline import gshhg
from reportgen.waves.surroundings import Surroundings
from reportgen.words import _

MUCH_LOST = 0.2  # of the power; our choice


@dataclass(frozen=True)
class Shadow:
    """Shelter that the report omits: the site's position gets far less than the data's."""

    share: float
    """The share of the wave power that the land's shadows would leave. It is 0 well inland."""
    hidden_deg: Arcs
    """The arcs of bearings that land hides, as in `spot.hidden_deg`."""
    distance_from_data_km: float
    """The distance from the data's position to the site's."""
    is_inland: bool
    """Whether the site's position is on land, with no open water nearby."""

    @property
    def hidden_text(self) -> str:
        """The bearings that land hides, in a sentence."""
        return arcs_text(self.hidden_deg)

    @property
    def lost_share(self) -> float:
        """The share of the power that the shadows would take."""
        return 1 - self.share


def find(study: Study) -> Shadow | None:
    """The shadow on the site's position; None unless it would take over a fifth of the power."""
    site, own, start, states = study.site, study.record.position, study.data_position, study.states
    if site.plant.position or not (site.position and own and start):
        return None
    km, from_own = (float(distance_km(*site.position.pair, place)) for place in (start, own))
    is_measured_here = start != own and km <= REFERENCE_KM  # by a reference that corrects it
    if from_own <= SAME_SPOT_KM or is_measured_here or not has_directions(states):
        return None
    shoreline = study.coastline or gshhg()
    around = Surroundings(shoreline, site.position.pair)
    if (afloat := around.afloat()) is None:
        # If the data is on land too, it is for a water that this coastline does not know.
        return None if Surroundings(shoreline, start).is_land else Shadow(0, ((0, 360),), km, True)
    if afloat != around.position:
        around = Surroundings(shoreline, afloat)
    passed = row_ratios(states, by_straight_rays(around, start), (None, None)).power
    share = states.mean(states.power * passed) / (states.mean(states.power) or 1)
    return Shadow(share, hidden_arcs(around.fetch_m), km, False) if share < 1 - MUCH_LOST else None


def notices(study: Study, shadow: Shadow | None) -> tuple[str, ...]:
    """What the author should add to the site file."""
    position, plant = study.site.position, study.site.plant
    if shadow and shadow.is_inland:
        return (
            _(
                "The site's position is on land, so the figures are those of the open sea, "
                "{km:,.0f} km away. For a spot on this coast, add its position in the sea and its "
                "depth: {lines}",
                km=shadow.distance_from_data_km,
                lines="plant: {position: {lat: LAT, lon: LON}, depth_m: DEPTH}",
            ),
        )
    if shadow and position:
        where = f"{{lat: {position.lat:.7g}, lon: {position.lon:.7g}}}"
        lines = f"plant: {{position: {where}, depth_m: DEPTH}}"
        return (
            _(
                "Land would take about {share:.0%} of the wave power at the site's position, but "
                "the figures are those of the open sea. To allow for it, add this to the site "
                "file, with the depth there in metres: {lines}",
                share=shadow.lost_share,
                lines=lines,
            ),
        )
    if plant.depth_m and not plant.position:
        return (
            _(
                "The plant's depth is used to choose and cost the converters, but the waves are "
                "those at the data's position. Add 'plant.position' to carry them to the plant."
            ),
        )
    return ()
