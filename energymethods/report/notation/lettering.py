"""Sets names and users' text in LaTeX, so that text stays text whatever it holds."""

import re
import sys
import unicodedata
from functools import lru_cache

from energymethods.algebra.names import spelled
from energymethods.algebra.parsing.parser import plain_text
from energymethods.report.notation.alphabets import (
    ACCENTS,
    CYRILLIC,
    GREEK_ACCENTS,
    GREEK_LOOKALIKES,
    OTHER_LETTERS,
)

_GREEK = (
    "varepsilon vartheta varphi alpha beta gamma delta epsilon zeta theta eta iota kappa lambda mu "
    "nu xi rho sigma tau upsilon phi chi psi omega pi Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi "
    "Omega ell"
).split()
_LETTER = rf"(?:[A-Za-z0-9]|\\(?:{'|'.join(_GREEK)})(?![A-Za-z]) ?)"
_SCRIPT = rf"[_^](?:\{{(?:{_LETTER}|,)+\}}|{_LETTER}+)"
_TEX_NAME = re.compile(rf"(?P<stem>{_LETTER}+)(?P<first>{_SCRIPT})?(?P<second>{_SCRIPT})?")
_PLAIN = {
    "∫": "integral",
    "∂": "d",
    "δ": "delta_",
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "Σ": "sum ",
    "\u0307": "'",
    "\u0308": "''",
}
_MARKS = {"bar": r"\bar{%s}", "hat": r"\hat{%s}", "star": "%s^{*}"}
_SPECIAL = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": "'",
    "[": "{[}",
    "]": "{]}",
    "$": r"\ensuremath{\$}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "−": r"\ensuremath{-}",
    "×": r"\ensuremath{\times}",
    "·": r"\ensuremath{\cdot}",
    "°": r"\ensuremath{^\circ}",
    "≤": r"\ensuremath{\leq}",
    "≥": r"\ensuremath{\geq}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
} | {character: "\\" + character for character in "#%&_{}"}
_SPECIAL |= OTHER_LETTERS
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-")


def escaped(text: str) -> str:
    """Return text for LaTeX, in ASCII. Latin, Greek and Cyrillic letters print as letters.

    A character of any other script is shown by its code point, since plain TeX has no font for it.
    """
    composed = unicodedata.normalize("NFC", re.sub(r"[^\S\u202f]+", " ", text))
    pieces = re.split(f"([{SUPERSCRIPTS}]+)", composed)
    return "".join(
        rf"\ensuremath{{^{{{piece.translate(_LOWERED)}}}}}"
        if number % 2
        else "".join(map(_escaped_character, piece))
        for number, piece in enumerate(pieces)
    )


def _escaped_character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if " " <= character <= "~":
        return character
    if character in CYRILLIC:
        return rf"\cyrillic{{{CYRILLIC[character]}}}"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if greek := GREEK_LOOKALIKES.get(letter) or (
        spelled(letter) in _GREEK and f"\\{spelled(letter)}"
    ):
        for accent in accents:
            greek = rf"\{GREEK_ACCENTS.get(accent, 'acute')}{{{greek}}}"
        return rf"\ensuremath{{{greek}}}"
    if not (accents and (letter.isascii() or letter in CYRILLIC)):
        return f"(U+{ord(character):04X})"
    written = r"\i" if letter == "i" else _escaped_character(letter)
    for accent in (each for each in accents if each in ACCENTS):
        written = f"\\{ACCENTS[accent]}{{{written}}}"
    return written


@lru_cache(maxsize=4096)
def latex_name(name: str) -> str:
    """Set a symbol: EI1 and EI_1 get a subscript, Greek names their letters, Mbar its bar."""
    if in_tex := _as_in_tex(name):
        return in_tex
    stem, _, index = spelled(name).partition("_")
    if digits := re.fullmatch(r"(\D+)([0-9]+)", stem):
        stem = digits[1]
        index = ",".join(filter(None, [digits[2], index]))
    marks: list[str] = []
    while (mark := re.fullmatch(r"(.+)(bar|hat|star)", stem)) and len(marks) < 4:
        stem = mark[1]
        marks.append(mark[2])
    text = _word(stem)
    if stem == "GAs" and not index:
        text = _word("GA")
        index = "s"
    for mark_name in sorted(marks, key=lambda each: each == "star"):
        text = "{%s}" % text if "^" in text else text  # noqa: UP031
        text = _MARKS[mark_name] % text
    return f"{text}_{{{','.join(map(_word, index.split(',')))}}}" if index else text


def _as_in_tex(name: str) -> str | None:
    """Set a name such as q_{0} or \\alpha^2, if it holds nothing else that TeX would act on."""
    found = _TEX_NAME.fullmatch(name) if re.search(r"[\\{^]", name) else None
    if found is None or (found["first"] or "")[:1] == (found["second"] or " ")[:1]:
        return None

    def letters(text: str) -> str:
        words = re.findall(r"\\[A-Za-z]+|[A-Za-z]+|[0-9]+|,", text)
        return " ".join(word if word == "," else _word(word.lstrip("\\")) for word in words)

    scripts = (found[each] for each in ("first", "second") if found[each])
    return letters(found["stem"]) + "".join(f"{each[0]}{{{letters(each[1:])}}}" for each in scripts)


def _word(word: str) -> str:
    if word in _GREEK:
        return "\\" + word
    if greek := re.fullmatch(r"(Delta|delta)([A-Za-z]+)", word):
        return f"\\{greek[1]} {_word(greek[2])}"
    if re.fullmatch("[A-Za-z]?[0-9]*", word):
        return word or "{}"
    if re.fullmatch("[A-Za-z0-9]+", word):
        return rf"\mathit{{{word}}}"
    # Anything else is spelled in the few characters that are inert in TeX, MathJax and HTML alike.
    inert = (c if re.match(r"[A-Za-z0-9+\-.'()]", c) else _in_mathematics(c) for c in word)
    return rf"\mathit{{{''.join(inert)}}}"


def _in_mathematics(character: str) -> str:
    if character in " _#%&":
        return "\\" + character
    letter = unicodedata.normalize("NFD", character)[0]
    return letter if letter.isascii() and letter.isalpha() else f"(U{ord(character):04X})"


def latex_unit(unit: str) -> str:
    """Set a unit upright, with the space that parts it from its number."""
    if unit in ("", "°"):
        return unit and r"^{\circ}"
    marks = {" ": r"{\cdot}", "*": r"{\cdot}", "°": r"{}^{\circ}", "µ": r"\mu ", "μ": r"\mu "}
    parts = re.findall(
        r"\^\(?-?\d+\)?|[A-Za-z0-9/().-]+|[ *°µμ]", plain_text(unit).replace("**", "^")
    )
    written = (f"^{{{p.strip('^()')}}}" if p[0] == "^" else marks.get(p, p) for p in parts)
    return rf"\ \mathrm{{{''.join(written)}}}"


def text_name(name: str) -> str:
    """Write a symbol for a terminal: Ustar is U*, and control characters are dropped."""
    return printable(re.sub(r"(?<=\w)star(?=_|$)", "*", re.sub("^delta(?=[A-Za-z])", "δ", name)))


def printable(text: str) -> str:
    """Return text on one line, with nothing in it that a terminal would act on."""
    return "".join(c if c.isprintable() else " " for c in text)


def for_console(text: str) -> str:
    """Spell in plain letters whatever the console's encoding lacks."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def shown(character: str) -> str:
        try:
            character.encode(encoding)
        except UnicodeError:
            plain = _PLAIN.get(character) or spelled(character)
            return plain.encode("ascii", "backslashreplace").decode()
        return character

    return text if text.isascii() else "".join(map(shown, text))
