"""Seeded random models whose every size is typed with a unit, and can be spelled in many ways.

A model is a list of calls. A `Size` in their arguments is spelled as a quantity, or as a symbol
that gets its quantity later. So one model can be built in any units, with numbers early or late.
"""

import random
from typing import NamedTuple

import energymethods as em


class Size(NamedTuple):
    number: float
    unit: str
    form: str = "{}"  # an expression in the size
    may_be_late: bool = True

    @property
    def quantity(self):
        return f"{self.number} {self.unit}"


class Made(NamedTuple):
    """A section, whose sizes are spelled as those of the model are."""

    shape: str
    sizes: dict


class TypedModel(NamedTuple):
    calls: list
    questions: dict  # each question, and the unit to ask it in

    def sizes(self):
        found = []
        _spelled(self.calls, lambda size: found.append(size) or size.quantity)
        return list(dict.fromkeys(found))

    def built(self, units="kN m", symbols=None):
        """Return the structure. `symbols` has the name that stands in for each of some sizes."""
        names = symbols or {}
        structure = em.Structure("TypedValue", units=units)
        calls = _spelled(self.calls, lambda size: names.get(size, f"({size.quantity})"))
        for call, arguments, named in calls:
            getattr(structure, f"add_{call}")(*arguments, **named)
        return structure

    def with_size(self, old, new):
        return self._replace(calls=_replaced(self.calls, old, new))


def _spelled(value, spell):
    if isinstance(value, Size):
        return value.form.format(spell(value))
    if isinstance(value, Made):
        return getattr(em.sections, value.shape)(**_spelled(value.sizes, spell))
    if isinstance(value, dict):
        return {key: _spelled(each, spell) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_spelled(each, spell) for each in value)
    return value


def _replaced(value, old, new):
    if isinstance(value, Size):
        return new if value == old else value
    if isinstance(value, Made):
        return value._replace(sizes=_replaced(value.sizes, old, new))
    if isinstance(value, dict):
        return {key: _replaced(each, old, new) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_replaced(each, old, new) for each in value)
    return value


def typed_model(seed):
    """Return a cantilever AB with a second member BC, and a random choice of everything else."""
    draw = random.Random(seed)
    calls = []

    def add(call, *arguments, **named):
        calls.append((call, arguments, named))

    def size(*choices, form="{}"):
        number, unit = draw.choice(choices).split(" ", 1)
        return Size(float(number), unit, form)

    def sometimes(chance=0.25):
        return draw.random() < chance

    def metres(number):
        return Size(number, "m", may_be_late=False)

    kind = draw.choice(["beam", "beam", "beam", "bar", "rigid", "arc", "parabola"])
    rise = {"arc": 2, "parabola": 0}.get(kind, draw.choice([0, 1.5]))
    add("node", "A", 0, 0)
    add("node", "B", metres(4), 0)
    add("node", "C", metres(6), metres(rise))
    rigidities = _rigidities(draw, size)
    add("beam", "A", "B", **rigidities, mass=size("50 kg/m", "20 lbm/ft"))
    bending = {"EI": size("4000 kN m^2", "9e12 N mm^2")}
    one_way = sometimes()
    if kind == "bar":
        add("bar", "B", "C", EA=size("200 MN"), only="tension" if one_way else None)
    elif kind == "arc":
        add("arc", "B", "C", center=(metres(4), metres(2)), **bending)
    elif kind == "parabola":
        add("parabola", "B", "C", rise=size("50 cm"), secant=True, **bending)
    else:
        add(kind, "B", "C", **bending if kind == "beam" else {})
    add("support", "A", "fixed")
    far_end = "pin" if kind == "bar" else draw.choice(["roller", "sunk", "spring", "gap", "none"])
    if far_end in ("pin", "roller"):
        add("support", "C", far_end)
    elif far_end == "sunk":
        add("support", "C", uy=size("-10 mm", "-0.5 in"))
    elif far_end == "spring":
        add("spring", "C", ky=size("500 kN/m", "3 kip/in"), krz=size("80 kN m/rad"))
    elif far_end == "gap":
        add("support", "C", "roller", gap=size("5 mm", "2 m"))
    if kind == "beam" and far_end in ("roller", "sunk") and sometimes():
        add("hinge", "B")
    elif sometimes():
        add("end_spring", "AB", "A", krz=size("9000 kN m/rad"))
    if sometimes(0.4) and rigidities.get("EI") == Size(6000, "kN m^2") and kind != "arc":
        add("foundation", "AB", ky=size("24 MN/m^2"))
    if sometimes(0.15) and far_end in ("spring", "none"):
        add("constraint", "uy(C) - 2*uy(B)", size("1 mm"))
    add("load", "B", Fx=size("3 kN", "-800 lbf"), Fy=size("-5 kN", "-2 kip"), case="live")
    if sometimes(0.5):
        add("load", "AB", Mz=size("4 kN m", "2 kip ft"), at=size("1 m", "5 ft"))
    if sometimes(0.6):
        loads = [size("-2 kN/m", "-150 plf"), (0, size("-3 N/mm"))]
        loads.append(size("-2 kN/m", form="{}*(x/(4 m))^2"))
        over = (size("50 cm", "2 ft"), size("3 m")) if sometimes(0.5) else None
        add("line_load", "AB", qy=draw.choice(loads), over=over)
    if sometimes():
        heat = {"change": size("30 K", "45 degF"), "gradient": size("40 K/m")}
        add("temperature", "AB", alpha=size("12e-6 /K"), **heat)
    if sometimes(0.15):
        add("misfit", "AB", size("2 mm"))
    if sometimes():
        add("mass", "B", size("300 kg", "1.2 tonne"))
        add("gravity", size("9.81 m/s^2", "32.2 ft/s^2"))
    questions = {"uy(B)": "mm", "Fy(A)": "lbf", "Mz(A)": "N m", "rz(AB, 2 m)": "rad"}
    return TypedModel(calls, questions | {"M(AB, 350 cm)": "kip ft"})


def _rigidities(draw, size):
    material = {"E": size("200 GPa", "29000 ksi"), "G": size("80 GPa")}
    outline = {"width": size("150 mm"), "depth": size("300 mm", "10 in")}
    sections = [
        Made("rectangle", outline | material),
        Made("tube", {"outer": size("12 cm"), "inner": size("100 mm")} | material),
        Made("i_section", outline | {"flange": size("12 mm"), "web": size("8 mm")} | material),
    ]
    plain = {"EI": size("6000 kN m^2", "2.9e6 kip in^2"), "EA": size("900 MN")}
    tapered = plain | {"EI": size("6000 kN m^2", form="{}*(1 + x/(4 m))"), "GAs": size("300 MN")}
    return draw.choice([plain, plain, tapered, {"section": draw.choice(sections)}])
