"""What the first sheet says in words, since a workbook travels without its report."""

from collections.abc import Iterator

from reportgen.analysis.economy.funding import LEAST_COVER
from reportgen.render.workbook.plan import Plan
from reportgen.version import __version__
from reportgen.words import _, _n, formats


def plant(plan: Plan) -> str:
    """What is modelled, and whose cost it has."""
    assert plan.device.price
    return _n(
        "A financial model of {count} unit of {device}. Basis of the costs: {basis}.",
        "A financial model of {count} units of {device}. Basis of the costs: {basis}.",
        plan.results.finance.units or 1,
        device=plan.device.name,
        basis=plan.device.price.described,
    )


def doubts(plan: Plan) -> Iterator[str]:
    """Whatever keeps the report from relying on these figures."""
    verdict = plan.verdict
    yield from verdict.slips
    if verdict.model_decides:
        yield _(
            "The cost is not settled. This workbook adds fixed shares to the device's price. By a "
            "reference model, a MWh would cost {cost} {currency}.",
            cost=formats.sig(verdict.lcoe_by_model_per_mwh),
            currency=plan.economics.currency,
        )
    if verdict.open_sea:
        yield _("The output is that of the open sea's waves, and shelter may lower it greatly.")


def sections(plan: Plan) -> dict[str, list[str]]:
    """The sheet's notes, by the title of their section."""
    results = plan.results
    warnings = [*results.data_warnings, *results.cost_warnings]
    found: dict[str, list[str]] = {
        _("Read the figures with this in mind"): [
            *(text for text in dict.fromkeys(warnings) if text not in plan.verdict.slips),
            *_cautions(plan),
        ],
        _("What cannot be changed here"): [
            _(
                "The waves, the converter, the number of units, the losses and the demand set the "
                "energy. To change them, edit the site file and build the report again."
            ),
            _(
                "The verdict and the scenarios are the report's. To find the tariff or the grant "
                "needed with other inputs, use Goal Seek to bring the present value to zero."
            ),
        ],
    }
    made = _(
        "Made with reportgen {version}. A screening study, not a design or a financial offer.",
        version=__version__,
    )
    return found | {_("About this workbook"): [made]}


def _cautions(plan: Plan) -> Iterator[str]:
    if plan.p90_share is None:
        yield _("This data cannot show what a poor year would yield, so it gives no cover at P90.")
    elif not plan.results.site.uncertainty.matrix:
        yield _("The P90 takes the power matrix as exact, so a lender should expect less.")
    if plan.verdict.is_drifting:
        yield _("The output is the whole record's, but the waves of its recent years differ.")
    yield _(
        "The cover is a year's income less its upkeep, before tax, over its instalment. It is "
        "shown in red under {least:g}.",
        least=LEAST_COVER,
    )
    yield _("The return is none if the owners would not get their own money back.")
    yield _(
        "A grant changes who pays, and not what the energy costs, so it plays no part in the "
        "verdict."
    )
    yield _(
        "The time to build, fees, reserves, refits and the risk of exchange rates are left out."
    )
