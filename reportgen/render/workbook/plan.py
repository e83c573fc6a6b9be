"""The figures of a site's results that its workbook starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.economy.accounts import Accounts, accounts
from reportgen.analysis.economy.device_result import DeviceResult
from reportgen.analysis.economy.funding import outlay_of
from reportgen.analysis.economy.tariffs import stated_tariff, tariff_index
from reportgen.analysis.results import Results
from reportgen.analysis.verdict_result import Verdict
from reportgen.config.methods import Economics
from reportgen.waves.theory import Array

_LEAST_YEARS, _SPARE_YEARS = 30, 10


@dataclass(frozen=True)
class Plan:
    """The verdict's plant. Its cost must be one that may carry a verdict."""

    results: Results

    @property
    def verdict(self) -> Verdict:
        """The report's verdict."""
        assert self.results.verdict
        return self.results.verdict

    @property
    def device(self) -> DeviceResult:
        """The converter that is judged."""
        return self.results.devices[str(self.verdict.device)]

    @property
    def economics(self) -> Economics:
        """The site's settings."""
        return self.results.site.economics

    @property
    def horizon(self) -> int:
        """How many years have a column, which leaves room for a longer life."""
        return max(self.economics.lifetime_years + _SPARE_YEARS, _LEAST_YEARS)

    @property
    def made_mwh(self) -> float:
        """By the whole plant in its first year, after losses."""
        return (self.results.finance.units or 1) * self.device.net_annual_energy_mwh

    @property
    def p90_share(self) -> float | None:
        """A poor year's output over an average year's, if the data can show it."""
        levels = self.device.exceedance
        return levels.one_year.p90_mwh / levels.one_year.p50_mwh if levels else None

    @cached_property
    def tariffs(self) -> Array:
        """Each year's tariff in that year's money; zero without a tariff."""
        return np.asarray(tariff_index(self.economics) * (stated_tariff(self.economics) or 0))

    def accounts(self, sold_mwh: Array) -> Accounts:
        """The report's own accounts, for the energy sold in each year."""
        terms = self.economics.finance
        return accounts(outlay_of(self.device), sold_mwh * self.tariffs, terms, terms.grant)
