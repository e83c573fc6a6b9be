"""What a report keeps of each scenario: the same steps, run under other settings."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from reportgen.analysis.economy.funding import Funding
from reportgen.analysis.provenance import publishable, setting_text
from reportgen.analysis.verdict_result import Verdict
from reportgen.config.scenarios import changes
from reportgen.config.site import Site
from reportgen.words import Message, _, _n

KEPT = ("verdict", "finance", "contenders", "doubts", "provenance")  # the steps that it uses
_IN_WORDS: dict[str, Callable[[Any], str]] = {
    "plant.units": lambda v: _n("a plant of {count} unit", "a plant of {count} units", v),
    "economics.cost_factor": lambda v: _("every cost multiplied by {factor:g}", factor=v),
    "economics.tariff_per_mwh": lambda v: _("a tariff of {tariff:,.10g} per MWh", tariff=v),
    "economics.interest_rate": lambda v: _("interest of {rate:g}%", rate=100 * v),
    "economics.lifetime_years": lambda v: _n(
        "a life of {count} year", "a life of {count} years", v
    ),
    "economics.quote.investment": lambda v: _(
        "a quoted investment of {sum:,.0f}", sum=sum(v.values()) if isinstance(v, dict) else v
    ),
    "economics.quote.upkeep_per_year": lambda v: _("upkeep of {sum:,.0f} a year", sum=v),
    "economics.finance.grant": lambda v: _("a grant of {share:g}%", share=100 * v),
    "economics.finance.loan.share": lambda v: _("a loan of {share:g}%", share=100 * v),
    "economics.finance.loan.rate": lambda v: _("interest of {rate:g}% on the loan", rate=100 * v),
    "economics.finance.loan.years": lambda v: _n(
        "{count} year to repay the loan", "{count} years to repay the loan", v
    ),
    "island.diesel_per_mwh": lambda v: _("diesel at {cost:,.10g} per MWh", cost=v),
    "economics.finance.tax": lambda v: _("tax of {rate:g}%", rate=100 * v),
    "economics.finance.inflation": lambda v: _("inflation of {rate:g}%", rate=100 * v),
    "economics.finance.escalation": lambda v: _(
        "a tariff that changes by {rate:g}% a year", rate=100 * v
    ),
    "economics.finance.target_return": lambda v: _("a target return of {rate:g}%", rate=100 * v),
    "economics.losses.downtime": lambda v: _("downtime of {share:g}%", share=100 * v),
    "economics.losses.electrical": lambda v: _("electrical losses of {share:g}%", share=100 * v),
    "economics.losses.array": lambda v: _("losses of {share:g}% within the array", share=100 * v),
    "economics.losses.ageing_per_year": lambda v: _(
        "output that falls by {share:g}% a year", share=100 * v
    ),
}


@dataclass(frozen=True)
class Scenario:
    """A scenario's answer. The site's own settings make one too, with no changes."""

    name: str
    """The name of the scenario."""
    verdict: Verdict
    """The verdict under the scenario's settings."""
    finance: Funding
    """The finance under the scenario's settings."""
    device_name: str | None
    """The name of the converter that this verdict judges."""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """The new value of each setting that the scenario changes, by the setting's dotted name."""

    @property
    def change_lines(self) -> list[str]:
        """Each change in words, or as a site file has it where it is an unusual one."""
        return [change_text(name, value) for name, value in self.changes.items()]

    @property
    def lcoe_per_mwh(self) -> float | None:
        """The cost of a MWh used, where it may carry a verdict."""
        return self.verdict.lcoe_per_mwh if self.verdict.judges_cost else None

    @property
    def grid_value_per_mwh(self) -> float | None:
        """What the first MWh is worth to the island's cheapest grid."""
        return self.verdict.grid_worth.value_per_mwh if self.verdict.grid_worth else None


def of_steps(site: Site, scenario: Site, found: Mapping[str, Any]) -> Scenario:
    """From the results of a scenario's steps."""
    verdict = found["verdict"]
    device = found.get("contenders", {}).get(verdict.device)
    changed = {key: publishable(value, key) for key, value in changes(site, scenario).items()}
    return Scenario(scenario.name, verdict, found["finance"], device and device.name, changed)


def own_warnings(name: str, own: tuple[str, ...], said: tuple[str, ...]) -> Iterator[Message]:
    """Those of a scenario's warnings that the site does not have."""
    for text in own:
        if text not in said:
            yield _("In the scenario {name}: {warning}", name=name, warning=text)


def change_text(name: str, value: Any) -> str:
    """A setting's new value."""
    if value is not None and name in _IN_WORDS:
        return _IN_WORDS[name](value)
    return f"{name}: {setting_text(value, nested=True) or 'null'}"
