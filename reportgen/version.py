"""The release number, how it is installed, and the libraries that results depend on."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import Distribution

__version__ = "0.3.0"

DISTRIBUTION = "reportgen-waves"
FORMER_DISTRIBUTION = "reportgen"  # also the name of someone else's package on PyPI

NUMERICAL = ("numpy", "pandas", "scipy", "statsmodels")


@cache
def versions(libraries: tuple[str, ...] = NUMERICAL) -> dict[str, str]:
    """The installed versions, read without importing the libraries."""
    from importlib.metadata import version

    return {"reportgen": __version__} | {name: version(name) for name in libraries}


def own_distribution() -> "Distribution | None":
    """Our installation under either name, and never the other package called reportgen."""
    for name in (DISTRIBUTION, FORMER_DISTRIBUTION):
        found = _installed(name)
        if found and any(entry.value == "reportgen.cli:main" for entry in found.entry_points):
            return found
    return None


def installation_clash() -> str | None:
    """What to do if two distributions own our files, so that removing one would break the other."""
    former = _installed(FORMER_DISTRIBUTION)
    ours = former and _installed(DISTRIBUTION)
    if not former or not ours or former.locate_file("") != ours.locate_file(""):
        return None
    return (
        f"'{FORMER_DISTRIBUTION}' and '{DISTRIBUTION}' are both installed, and their files are "
        f"mixed. Run 'pip uninstall {FORMER_DISTRIBUTION} {DISTRIBUTION}', then install again "
        "from your clone, wheel or git address."
    )


def _installed(name: str) -> "Distribution | None":
    from importlib.metadata import distributions

    return next(iter(distributions(name=name)), None)
