"""What stands between this study and a decision to build: the risks, and the work to come."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.results import Results

Stance = Literal["settle_first", "hold", "go_on"]


@dataclass(frozen=True)
class Decision:
    """Codes for the closing chapter to word. The steps are in the order in which to take them."""

    stance: Stance
    risks: tuple[str, ...]  # the gravest first
    surveys: tuple[str, ...]
    studies: tuple[str, ...]
    consents: tuple[str, ...]


def decide(results: Results) -> Decision:
    """The stance, the risks and the work to come, without what the study's inputs cover."""
    return Decision(
        _stance(results),
        _risks(results),
        _surveys(results),
        _studies(results),
        ("impact", "lease", "connection"),
    )


def _stance(results: Results) -> Stance:
    assert results.verdict
    if results.verdict.next_step in ("rethink", "await_costs", "close_gap"):
        return "hold"
    return "go_on" if results.verdict.signal == "promising" else "settle_first"


def _those_that_hold(conditions: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(code for code, holds in conditions.items() if holds)


def _risks(results: Results) -> tuple[str, ...]:
    verdict, plant, cyclones = results.verdict, results.at_plant, results.cyclones
    assert verdict
    first = {
        "part_year": verdict.outcome == "incomplete",
        "open_sea": verdict.open_sea,
        "shelter": plant and plant.is_estimated,
    }
    later = {
        "cyclones": cyclones and (cyclones.missed or cyclones.make_the_tail),
        "depth": verdict.device and verdict.depth_fit == "none_suits",
        "loan": results.finance.cover_is_thin and not verdict.slips,
    }
    of_verdict = [risk for risk in verdict.all_risks if risk != "unproven"]
    last = {"unproven": "unproven" in verdict.all_risks}
    return (
        *_those_that_hold(first), *of_verdict, *_those_that_hold(later), *_those_that_hold(last)
    )  # fmt: skip


def _is_measured_at_plant(results: Results) -> bool:
    """Whether the data, or a reference that agrees with it, was measured where the plant is."""
    assert results.verdict
    if results.at_plant and results.at_plant.is_carried:
        return results.at_plant.is_checked and results.verdict.outcome != "disputed"
    is_confirmed = results.validation and results.validation.agrees
    is_measured = results.record.measured and results.record.covers_year
    return bool(is_measured or is_confirmed) and not results.verdict.open_sea


def _surveys(results: Results) -> tuple[str, ...]:
    return _those_that_hold(
        {
            "long_record": not results.record.is_long,
            "waves": not _is_measured_at_plant(results),
            "seabed": True,
            "wildlife": True,
        }
    )


def _studies(results: Results) -> tuple[str, ...]:
    verdict, finance = results.verdict, results.finance
    assert verdict
    return _those_that_hold(
        {
            "tariff": not verdict.tariff_per_mwh,
            "offer": not verdict.is_quote,
            "firm_quote": verdict.is_quote,
            "funding": finance.is_outside_money,
            "design_waves": True,
            "grid": True,
            "ports": True,
        }
    )
