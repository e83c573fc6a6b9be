"""The credit for data, with the link that Open-Meteo's licence asks for wherever it is shown."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from reportgen.words.escaping import markdown_text

ADDRESS = "https://open-meteo.com/"
NOTICE = "Weather data by Open-Meteo.com"  # in the service's own words
_NAME = re.compile(r"(?<![\w/.-])(Open-Meteo(?:\.com)?)(?![\w-]|\.\w)", re.IGNORECASE)


class Credit(str):
    """A user's text, in which the service's name alone is a link, and always to `ADDRESS`."""

    @property
    def parts(self) -> tuple[str, str, str]:
        """The words before the link, its own, and those after it. The last two may be empty."""
        before, name, after = (*_NAME.split(self, maxsplit=1), "", "")[:3]
        return before, name, after

    @property
    def markdown(self) -> Markup:
        """Escaped, and without a full stop at its end."""
        before, name, after = map(markdown_text, Credit(self.strip(".")).parts)
        return Markup(f"{before}[{name}]({ADDRESS}){after}" if name else before)

    def __html__(self) -> Markup:
        before, name, after = self.parts
        link = Markup('<a href="{}">{}</a>').format(ADDRESS, name) if name else Markup()
        return before + link + after


def credit_for(text: str | None, source: str | None = None) -> Credit:
    """A site file's credit. Data from the source open-meteo names it, even if that does not."""
    credit = Credit(text or "")
    if source == "open-meteo" and not credit.parts[1]:
        return Credit(f"{credit.rstrip('.')}. {NOTICE}" if credit else NOTICE)
    return credit


def notice_for(credits: Iterable[str | None]) -> Credit | None:
    """What a page that shows several sites' figures, and not their credits, must still say."""
    return Credit(NOTICE) if any(credit_for(text).parts[1] for text in credits) else None
