"""Reads a TOML file as editors and word processors save one."""

import codecs
import os
import re
import tomllib
from decimal import Decimal
from typing import Any

from energymethods.errors import ModelError, excerpt
from energymethods.report.writers.saving import as_path

MAX_BYTES = 20_000_000
_MAX_KEY_PARTS = 20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_QUOTED = re.compile(
    "("
    + "|".join(
        [
            r'"""(?:[^\\]|\\[\s\S])*?"{3,5}',
            r"'''[\s\S]*?'{3,5}",
            r'"(?:[^"\\\n]|\\.)*+"',
            r"'[^'\n]*+'",
            "#[^\n\x85\u2028\u2029]*",
        ]
    )
    + ")"
)
"""Each of TOML's four kinds of string, and a comment."""

_TYPED = str.maketrans("−–“”„‘’\u00a0\u202f\u2009", '--"""\'\'   ', "\ufeff\u200b\x1a")
_TYPED |= dict.fromkeys(map(ord, "\x85\u2028\u2029"), ord("\n"))


def load_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    file = as_path(path)
    try:
        if not file.is_file():
            raise ModelError(
                f"The file {'name is that of a folder' if file.exists() else 'does not exist'}.",
                advice="Check the name of the file.",
            )
        with file.open("rb") as stream:
            raw = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise ModelError(
            f"The file cannot be read: {error.strerror}.",
            advice="Check its name and its permissions.",
        ) from None
    if len(raw) > MAX_BYTES:
        raise ModelError(
            f"The file is larger than {MAX_BYTES // 10**6} MB.",
            advice="Build a model of that size in Python.",
        )
    return parsed_toml(_decoded(raw))


def parsed_toml(text: str) -> dict[str, Any]:
    text = re.sub("\r\n?", "\n", text)
    # Outside strings and comments, typographic marks can only mean their plain forms.
    parts = _QUOTED.split(text)
    if any(re.search(rf"(?:\.[^.\n,=]*){{{_MAX_KEY_PARTS}}}", part) for part in parts[::2]):
        raise ModelError(
            f"A key has more than {_MAX_KEY_PARTS} dotted parts.",
            advice="Use the keys that the manual lists.",
        )
    parts[::2] = [part.translate(_TYPED) for part in parts[::2]]
    return _parsed("".join(parts))


def _decoded(raw: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in raw[:200]:
        encoding = "utf-16-be" if raw[:1] == b"\0" else "utf-16-le"
    for each in (encoding, "cp1252")[: 1 + (encoding == "utf-8-sig")]:
        try:
            return raw.decode(each)
        except UnicodeError:
            continue
    raise ModelError(
        "The file is not text in UTF-8, UTF-16 or Windows-1252.", advice="Save it as UTF-8."
    )


def _number(text: str) -> float | Decimal:
    """Return a float, as a program would have given, unless that would lose digits."""
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else Decimal(text)


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=_number)
    except tomllib.TOMLDecodeError as error:
        rows = text.split("\n")
        where = re.search(r"line (\d+)", str(error))
        row = rows[int(where[1]) - 1].strip() if where else ""
        advice = 'Put text and expressions in quotes, as in x = "2*L"'
        if re.search(r"}\s*{", _QUOTED.sub("", text)):
            advice = "Put a comma between entries"
        if comma := re.search(r"=\s*(-?\d+),(\d+)", row):
            advice = f"If {comma[1]},{comma[2]} is one number, write {comma[1]}.{comma[2]}"
        quote = f" in {excerpt(row)!r}" if row else ""
        refusal = ModelError(f"The file is not TOML: {error}{quote}.", advice=f"{advice}.")
        refusal.entry = int(where[1]) if where else len(text.rstrip().split("\n"))
        raise refusal from None
    except RecursionError:
        raise ModelError(
            "The brackets in the file nest too deeply.",
            advice="Use at most three levels, which is all that a model needs.",
        ) from None
    except (ValueError, ArithmeticError):
        raise ModelError(
            "A number in the file has too many digits.", advice="Use a symbol in its place."
        ) from None
