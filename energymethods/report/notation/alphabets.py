"""How the letters of other alphabets are set with only the fonts that every TeX has."""

ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c",
        "`'^~=u.\"rHv",
        strict=True,
    )
)
ACCENTS |= {"\u0323": "d", "\u0331": "b"}
ACCENTS |= dict.fromkeys("\u0326\u0327\u0328", "c")  # a cedilla stands in for a comma or an ogonek

OTHER_LETTERS = {
    "ı": r"\i{}",
    "Œ": r"\OE{}",
    "đ": r"\b{d}",
    "Đ": r"\rlap{-}D",
    "µ": r"\ensuremath{\mu}",
    "±": r"\ensuremath{\pm}",
    "«": "``",
    "»": "''",
    "„": ",,",
    "№": "No.",
    "…": r"\ldots{}",
    "\u202f": r"\,",
}

# Greek is set in the mathematical fonts, which leave out the letters that look like Latin ones.
GREEK_LOOKALIKES = {
    greek: rf"\mathrm{{{latin}}}"
    for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", strict=True)
} | {"ο": "o", "ς": r"\varsigma", "ε": r"\varepsilon", "φ": r"\varphi"}
GREEK_ACCENTS = {"\u0301": "acute", "\u0300": "grave", "\u0308": "ddot", "\u0342": "tilde"}

# Cyrillic is set in the AMS fonts wncyr and wncyb. These are its places in their encoding, OT2.
_CAPITALS = "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"
CYRILLIC = {letter: 65 + place for place, letter in enumerate(_CAPITALS)}
CYRILLIC |= {letter.lower(): place + 32 for letter, place in CYRILLIC.items()}
for first, letters in ((0, "ЊЉЏЭІЄЂЋ"), (16, "ЮЖЙЁѴѲЅЯ")):
    CYRILLIC |= {letter: first + place for place, letter in enumerate(letters)}
    CYRILLIC |= {letter.lower(): first + 8 + place for place, letter in enumerate(letters)}
CYRILLIC |= {"Ь": 94, "Ъ": 95, "ь": 126, "ъ": 127, "Ґ": 71, "ґ": 103}

CYRILLIC_MACRO = (
    r"\DeclareFontFamily{U}{wncy}{}\DeclareFontShape{U}{wncy}{m}{n}{<->wncyr10}{}"
    r"\DeclareFontShape{U}{wncy}{bx}{n}{<->wncyb10}{}\DeclareFontShape{U}{wncy}{b}{n}{<->wncyb10}{}"
    r"\DeclareRobustCommand{\cyrillic}[1]{{\fontencoding{U}\fontfamily{wncy}\selectfont\char#1}}"
)
