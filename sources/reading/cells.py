"""The text of one cell: cleaned to be kept, folded to be compared, quoted to be shown."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

QUOTED_LENGTH = 60
LISTED_ITEMS = 8
INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\x1a"

_INVISIBLE = dict.fromkeys(map(ord, INVISIBLE))
_FORCED_TEXT = re.compile(r'="(.*)"|\'([^\']+)')  # how spreadsheets are told to keep a zero
_WORD = re.compile(r"[^\W_]+|[+%<>]")


def clean(text: str) -> str:
    """Drop invisible marks, and make every run of spaces (no-break ones too) one space."""
    if text.isascii() and text.isalnum():
        return text
    text = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    if forced := _FORCED_TEXT.fullmatch(text):
        return (forced[1] or forced[2] or "").strip()
    return text


@lru_cache(maxsize=65_536)
def fold(text: str) -> str:
    """Lower-case words with no accents or punctuation: "Âge_révolu" gives "age revolu"."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(_WORD.findall("".join(letters).casefold()))


def quote(text: str) -> str:
    """A user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= QUOTED_LENGTH else text[:QUOTED_LENGTH] + "...")


def listing(texts: Iterable[str]) -> str:
    """The first few distinct texts, quoted."""
    distinct = list(dict.fromkeys(texts))
    shown = ", ".join(map(quote, distinct[:LISTED_ITEMS]))
    more = len(distinct) - LISTED_ITEMS
    return f"{shown} and {more} more" if more > 0 else shown


def suggestion(name: str, known: list[str]) -> str:
    close = get_close_matches(name, known, n=1)
    return f" Did you mean {quote(close[0])}?" if close else ""
