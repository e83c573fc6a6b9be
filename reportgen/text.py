"""Bytes to text, and text to numbers and keys, the same way for every kind of file."""

import codecs
import os
import re
import shlex
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path

from reportgen.errors import bad_input
from reportgen.limits import MIB

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
# Other code pages, with their words for "wave height" or "date". A header alone is too short for a
# statistical guess.
_OTHER_PAGES = {
    "cp949": "파고|일시|날짜",
    **dict.fromkeys(("cp932", "euc_jp"), "波高|日時|年月日"),
    "gb18030": "波高|浪高|时间|日期",
    "cp950": "波高|浪高|時間|日期",
    "cp1251": "высота|дата",
    "cp1253": "ύψος|ημερομηνία",
    "cp1254": "yüksekliği",
    **dict.fromkeys(("cp1250", "cp1255", "cp1256", "cp1257", "cp874", "cp866", "koi8_r"), ""),
}
_WESTERN = frozenset("áàâãäåæçéèêëíîïñóôõöøúùûüßœÁÀÂÃÅÇÉÈÊÍÑÓÔÕØÚÜ°º²³±–—‘’“”€£©·\xa0")
_HEADINGS = re.compile("(?i)perí|péri|ección|eção|média|máx|año|année|día|août|févr|déc|março")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def require_file(path: Path) -> None:
    """Refuse what is missing, and folders, pipes and devices."""
    if not path.is_file():
        raise bad_input(path, "this is not a file." if path.exists() else "no such file.")


def with_home(name: str) -> Path:
    """A path with the home folder in place of ~ or ~name. An unknown name stays as it is."""
    return Path(os.path.expanduser(name))  # noqa: PTH111  (pathlib would raise)


def read_bytes(path: Path, limit: int, remedy: str = "") -> bytes:
    """A file's content, or an error that says why it cannot be had."""
    try:
        require_file(path)
        if path.stat().st_size > limit:
            problem = f"the file is over the limit of {limit // MIB:,} MiB. {remedy}"
            raise bad_input(path, problem.rstrip())
        return path.read_bytes()
    except OSError as error:
        raise bad_input(path, f"the file cannot be read: {error.strerror}.") from error


def decode(data: bytes, name: Path | str, words: Sequence[str] = ()) -> tuple[str, str | None]:
    """The text with plain line ends, and the name of its code page if that had to be inferred.

    `words` are expected in the text. One that is found there tells the code page.
    """
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    inferred = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise bad_input(name, "the file is damaged, or is not text.") from error
        encoding, inferred = _code_page(data.removeprefix(codecs.BOM_UTF8), words)
        text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise bad_input(name, "the file is damaged, or is not text: it holds zero bytes.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", ""), inferred


def _code_page(data: bytes, words: Sequence[str]) -> tuple[str, str]:
    """The code page that spells a known word, or gives likely Western letters, or is guessed."""
    sample = data[:200_000]
    lenient = sample.decode("utf-8", errors="replace")
    if sum(letter in _WESTERN for letter in lenient) > lenient.count("\ufffd"):
        return "utf-8", "UTF-8 with damaged bytes"
    for codec in (*_WESTERN_PAGES, *_OTHER_PAGES):
        text = sample.decode(codec, errors="replace").lower()
        is_named = any(not word.isascii() and word.lower() in text for word in words)
        if is_named or re.search(_OTHER_PAGES.get(codec) or "(?!)", text):
            return codec, _WESTERN_PAGES.get(codec, codec)
    places = [match.start() for match in re.finditer(rb"[\x80-\xff]", sample)][:2000]

    def likely(codec: str) -> float:
        text = f" {sample.decode(codec, errors='replace')} "
        known = len(_HEADINGS.findall(text))
        return known + sum(_fit(*text[at : at + 3]) for at in places)

    best = max(_WESTERN_PAGES, key=likely)
    if likely(best) < 0.5 * len(places):
        from charset_normalizer import from_bytes

        if match := from_bytes(sample).best():
            return match.encoding, match.encoding
    return best, _WESTERN_PAGES[best]


def _fit(before: str, letter: str, after: str) -> float:
    """How well a character suits its neighbours in a Western language, from 0 to 1."""
    if letter not in _WESTERN or not (before.isascii() or after.isascii()):
        return 0
    if not letter.isalpha() or letter == "º":
        return 0.1 if before.isalpha() and after.isalpha() and letter != "’" else 0.9
    odd_case = before.islower() if letter.isupper() else before.isupper() and after.isupper()
    return 0.2 if odd_case else 1 if letter.lower() in "áãçéíñóõúû" else 0.8


def fold(text: str) -> str:
    """Lower case without accents or extra spaces, for comparing names."""
    letters = unicodedata.normalize("NFKD", text)
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).lower().split())


def typed_number(text: str) -> str:
    """Respell a number that a person typed so that `float` reads it; refuse what is ambiguous."""
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text.strip()).replace("−", "-")
    if _GROUPED.fullmatch(text):
        raise ValueError(
            f"'{text}' could be {text.replace(',', '')} or {text.replace(',', '.')}. "
            "Write the one you mean"
        )
    if re.fullmatch(r"[+-]?\d{1,3}(,\d{3})+(\.\d*)?", text) and not text.startswith("0"):
        return text.replace(",", "")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}((\.\d{3}){2,}(,\d+)?|\.\d{3},\d+)", text):
        return text.replace(".", "").replace(",", ".")
    return text.replace(",", ".") if re.fullmatch(r"[+-]?\d*,\d+", text) else text


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them all."""
    choices = list(known)
    near = get_close_matches(word, choices, n=1) or [c for c in choices if c.startswith(word)]
    return f"Did you mean '{near[0]}'?" if near else f"Choose from: {', '.join(choices)}."


def listed(items: Iterable[object], last: str = "and") -> str:
    """Join items as in a sentence: a, b and c."""
    words = [str(item) for item in items]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """A count with its noun: 1 row, 1,200 rows."""
    return f"{count:,.0f} {noun if round(count) == 1 else plural or noun + 's'}"


def money_symbol(currency: str) -> str:
    """How a currency is written beside a number."""
    return "$" if currency == "USD" else currency


def command_line(*arguments: str | Path) -> str:
    """A command of ours, quoted for this system's shell. No path is taken for an option."""
    words = ["reportgen"]
    for argument in arguments:
        word = argument.as_posix() if isinstance(argument, Path) else argument
        words.append(f"./{word}" if isinstance(argument, Path) and word[0] == "-" else word)
    quoted = (lambda word: f'"{word}"') if os.name == "nt" else shlex.quote
    return " ".join(word if re.fullmatch(r"[\w./:,-]+", word) else quoted(word) for word in words)
