"""Takes the references to omitted chapters, figures and tables out of a chapter's Markdown."""

import re
from collections.abc import Collection

_MARK = re.compile(r"<ref:([\w-]+)>")
# Brackets that open with a reference, as in (Table 1), (Table 1 and Figure 2) or (Table 1; p < 1).
_BRACKETS = re.compile(r"\s\((<ref:[\w-]+>(?:,? (?:\w+ )?<ref:[\w-]+>)*)(?:\)|; )")
# A paragraph, or an item of a list, apart from its bullet.
_START = r"[ \t]*(?:(?:[-*+]|\d+\.) |#|:::|<(?!ref:|own:))"
_PASSAGE = re.compile(rf"(?m)^([ \t]*(?:[-*+]|\d+\.) )?(.+(?:\n(?!{_START}).+)*)")
_HEADING_OR_MARKUP = re.compile(r"(?m)(^(?:#|:::|<(?!ref:|own:)).*\n?)")
_SENTENCE_END = re.compile(r"(?<!\bal)[.?!][*”)]*\s+(?=[^a-zà-ÿ(\\\s])")
_EMPHASIS = re.compile(r"(?<!\\)\*+")


def without_references(markdown: str, omitted: Collection[str]) -> str:
    """Remove the references to omitted items.

    A reference in brackets is removed alone, and any other with its whole sentence.
    """

    def is_broken(text: str) -> bool:
        return any(slug in omitted for slug in _MARK.findall(text))

    def brackets(found: re.Match[str]) -> str:
        if not is_broken(found[1]):
            return found[0]
        kept = ", ".join(mark[0] for mark in _MARK.finditer(found[1]) if mark[1] not in omitted)
        if found[0].endswith(")"):
            return f" ({kept})" if kept else ""
        return f" ({kept}; " if kept else " ("

    def passage(found: re.Match[str]) -> str:
        if not is_broken(found[2]):
            return found[0]
        kept, reopened = "", ""
        for sentence in _sentences(found[2]):
            if not is_broken(sentence):
                kept, reopened = kept + reopened + sentence, ""
            # Emphasis starts or ends outside this sentence.
            elif len(stars := _EMPHASIS.findall(sentence)) % 2:
                if reopened:
                    reopened = ""
                elif len(_EMPHASIS.findall(kept)) % 2:
                    kept = f"{kept.rstrip()}{stars[0]} "
                else:
                    reopened = stars[-1]
        return (found[1] or "") + kept.rstrip() if kept.strip() else ""

    if not is_broken(markdown):
        return markdown
    parts = _HEADING_OR_MARKUP.split(_BRACKETS.sub(brackets, markdown))
    return "".join(_PASSAGE.sub(passage, part) for part in parts)


def _sentences(text: str) -> list[str]:
    ends = [found.end() for found in _SENTENCE_END.finditer(text)]
    return [text[start:end] for start, end in zip([0, *ends], [*ends, len(text)], strict=True)]
