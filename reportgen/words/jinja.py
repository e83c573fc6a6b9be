"""Messages in templates, on Jinja's i18n extension.

A `{% trans %}` block is a sentence in the template's own markup. `tr`, `trn` and `trp` are `_`,
`_n` and `_p` for plain text, such as a caption. They are not called `_`, since templates often
assign to that name.
"""

import re
from collections.abc import Callable
from typing import Any

from jinja2 import Environment
from markupsafe import Markup

from reportgen.words.language import spoken
from reportgen.words.messages import Message, _, _n, _p


def braced(text: str) -> str:
    """Jinja's `%(name)s` as `{name}`, so that the catalogue has one kind of placeholder."""
    return re.sub(r"%\((\w+)\)s|%%", lambda found: f"{{{found[1]}}}" if found[1] else "%", text)


def install(env: Environment, escape: Callable[[str], str]) -> None:
    """Give an environment its messages. `escape` keeps the text of a value from being markup."""

    def marked_up(message: Message) -> Markup:
        return Markup(
            message.words(spoken(), lambda text, v: text if isinstance(v, Markup) else escape(text))
        )

    def gettext(text: str, /, **values: Any) -> Markup:
        return marked_up(Message(braced(text), values))

    def ngettext(one: str, many: str, count: float, /, **values: Any) -> Markup:
        return marked_up(Message(braced(one), values | {"count": count}, plural=braced(many)))

    env.add_extension("jinja2.ext.i18n")
    env.policies["ext.i18n.trimmed"] = True
    vars(env)["newstyle_gettext"] = True
    env.globals.update(gettext=gettext, ngettext=ngettext, tr=_, trn=_n, trp=_p)
    env.globals["language"] = lambda: spoken().code
    env.globals["is_set_from_the_right"] = lambda: spoken().is_set_from_the_right
