"""A developer's quote, and the terms on which a plant is paid for."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from reportgen.config.fields import (
    BelowOne,
    Fraction,
    Identifier,
    Model,
    Name,
    Positive,
    PriceYear,
    Rate,
    Typed,
)

Sum = Annotated[float, Field(ge=0, le=1e16), Typed]
Growth = Annotated[Fraction, Field(gt=-0.5), BelowOne]
_SumOrParts = Annotated[
    Annotated[Sum, Tag("[sum]")] | Annotated[dict[Name, Sum], Field(max_length=40), Tag("[parts]")],
    Discriminator(lambda value: "[parts]" if isinstance(value, dict) else "[sum]"),
]


class Quote(Model):
    """Sums for the whole plant of `plant.units`, in the site's currency. Nothing is added."""

    device: Identifier
    """The id of the converter that the quote is for."""
    investment: _SumOrParts
    """The price of building the plant: one sum, or several under names of your own."""
    upkeep_per_year: Sum
    """The cost of running and maintaining the plant for a year."""
    decommissioning: Sum = 0.0
    """The cost of removing the plant at the end of its life."""
    range: Annotated[Rate, Field(le=0.9)] | None = None
    """How far every sum may be out, either way."""
    year: PriceYear | None = None
    """The year whose money the sums are in."""

    @property
    def parts(self) -> dict[str, float]:
        """The named sums of the investment, if it has any."""
        return self.investment if isinstance(self.investment, dict) else {}

    @property
    def total(self) -> float:
        """The whole investment."""
        given = self.investment
        return sum(given.values()) if isinstance(given, dict) else given

    @model_validator(mode="before")
    @classmethod
    def _has_whole_sums(cls, data: Any) -> Any:
        for name, value in data.items() if isinstance(data, dict) else ():
            parts = value if isinstance(value, dict) else {}
            if any(str(key).isdigit() and part is None for key, part in parts.items()):
                raise ValueError(f"inside {{ }}, write the sums of '{name}' without commas")
        return data

    @model_validator(mode="after")
    def _costs_something(self) -> Self:
        if not self.total:
            raise ValueError(
                "the investment is zero. Write the whole price, and give what others pay as "
                "'grant' under 'economics.finance'"
            )
        for name, part in self.parts.items():
            if "total" in name.lower() and abs(2 * part / self.total - 1) < 0.01:
                raise ValueError(f"'{name}' would be added to the sums that make it up. Remove it")
        return self


class Loan(Model):
    """A loan, which is repaid in equal yearly instalments from the first year."""

    share: Rate
    """The part that is borrowed, of the investment that is left after any grant."""
    rate: Rate
    """The interest for a year, inflation included."""
    years: Annotated[int, Field(ge=1, le=100)]
    """The number of years over which the loan is repaid."""


class Finance(Model):
    """Who pays for the plant, and how prices change."""

    grant: Rate = 0.0
    """The share of the investment that a grant pays."""
    loan: Loan | None = None
    tax: Rate = 0.0
    """The rate of tax on profit."""
    inflation: Growth = 0.0
    """The yearly rise in upkeep and in the cost of decommissioning."""
    escalation: Growth | None = None
    """The yearly rise in the tariff. The default is the inflation."""
    tariffs: (
        Annotated[
            tuple[Positive, ...],
            Field(min_length=1, max_length=100),
            BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
        ]
        | None
    ) = None
    """The tariff in each year from the first, in that year's money. The last one repeats.

    They take the place of `tariff_per_mwh` and `escalation`.
    """
    target_return: Rate | None = None
    """The return that the owners ask. The default is the interest compounded with inflation."""

    @property
    def tariff_growth(self) -> float:
        """The yearly rise in a tariff that is not listed year by year."""
        return self.inflation if self.escalation is None else self.escalation

    @property
    def tariff_follows_prices(self) -> bool:
        """Whether the tariff is constant in today's money."""
        return not self.tariffs and self.tariff_growth == self.inflation
