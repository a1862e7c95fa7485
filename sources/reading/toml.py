"""TOML as people save it, or paste it from a page, a message or a word processor."""

import re
import tomllib
from typing import Any

from sources.errors import InputError
from sources.reading.cells import INVISIBLE, quote
from sources.reading.text import decode

# In order, and only while the text is refused, so that a valid file is never altered.
_REPAIRS = (
    (re.compile(r"^ *(```|~~~)\w* *$", re.MULTILINE), ""),  # a Markdown fence
    (re.compile(f"[{INVISIBLE}]"), ""),
    (re.compile(r"[^\S\n\t ]"), " "),  # no-break and thin spaces
    (re.compile(r"(?<==)( *)[\u2212\u2013](?=\d)"), r"\1-"),
    (re.compile(r"(?<==)( *)[“”„«] *(.*?) *[“”»](?= *([,}#]|$))", re.MULTILINE), r'\1"\2"'),
    (re.compile(r"(?<==)( *)[‘’](.*?)’(?= *([,}#]|$))", re.MULTILINE), r'\1"\2"'),
)
_HINTS = (
    (r"\d,\d", "Write numbers with a decimal point."),
    (r"\d *%", "Write a number without %."),
    (r"= *(True|False|TRUE|FALSE)", "Write true or false in lower case."),
    (r"\\", "Separate folders with /, not with a backslash."),
    (r"^[^=\[]*$", "Write NAME = VALUE, or start a comment with #."),
)


def parse_toml(name: str, data: bytes) -> dict[str, Any]:
    """The file's tables. A refusal quotes the line at fault."""
    text = re.sub(r"\r\n?", "\n", decode(name, data))
    repairs = iter(_REPAIRS)
    while True:
        try:
            return tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            if (repair := next(repairs, None)) is None:
                raise InputError(f"{name} is not valid TOML: {_explain(error, text)}") from None
            text = repair[0].sub(repair[1], text)


def _explain(error: Exception, text: str) -> str:
    found = re.search(r"at line (\d+)", str(error))
    number = int(found[1]) if found else text.rstrip().count("\n") + 1
    line = text.split("\n")[number - 1].strip()
    hints = (hint for pattern, hint in _HINTS if re.search(pattern, line))
    hint = next(hints, "Put text in straight quotes, and give each name once.")
    return f"{error}. Line {number} is {quote(line)}. {hint}"
