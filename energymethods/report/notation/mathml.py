"""Turns the LaTeX of one formula into MathML, as a tree whose text is plain characters."""

import html
import re
import unicodedata
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

_TALL = ("mfrac", "mtable", "msqrt")


def tree(latex: str) -> Element:
    from latex2mathml.converter import convert_to_element

    latex = re.sub(r"\\mathrm\{([de])\}", r"\\text{\1}", latex.replace(r"\\[2ex]", r"\\"))
    root = convert_to_element(latex.replace(r"\displaystyle ", ""))
    for part in root.iter():
        part.text = part.text and html.unescape(part.text)
    for parent in list(root.iter()):
        for before, part in zip([None, *parent], parent, strict=False):
            _suit_to_browsers(part, before, parent)
    return root


def _suit_to_browsers(part: Element, before: Element | None, parent: Element) -> None:
    """Browsers know one variant of letter, and space all operators alike unless told."""
    if part.get("mathvariant") == "italic":
        del part.attrib["mathvariant"]
    if part.tag == "mtable":
        part.set("displaystyle", "true")
    follows_a_sign = before is None or (before.tag == "mo" and before.text not in (")", "]"))
    is_bracket = part.text in ("(", ")", "[", "]")
    if part.tag == "mo" and (is_bracket or (part.text == "−" and follows_a_sign)):
        part.attrib |= {"lspace": "0", "rspace": "0"}
    if is_bracket and not any(each.tag in _TALL for each in parent.iter()):
        part.set("stretchy", "false")
    if part.tag == "mover":
        part.set("accent", "true")
        part[-1].set("stretchy", "false")
    if part.tag == "mi" and len(part.text or "") > 1 and parent.tag == "mrow":  # sin, ln
        part.tag = "mo"
        part.attrib = {"lspace": "0.1em", "rspace": "0.17em"}


def plain(text: str) -> str:
    """Return the everyday letters for those of a mathematical alphabet."""
    return unicodedata.normalize("NFKC", text)


@lru_cache(maxsize=4096)
def mathml(latex: str, is_display: bool = False) -> str:
    root = tree(latex)
    if is_display:
        root.set("displaystyle", "true")
    return tostring(root, encoding="unicode")
