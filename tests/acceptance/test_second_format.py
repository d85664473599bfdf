"""Model files of the second released format open whole: no key is lost, and none changes meaning.

Every expected value below is worked out from the text of the file, in kN and m unless the file
says otherwise. None is copied from what the library returns. Like the files, they never change.
"""

import tomllib

import pytest
import sympy
from helpers import ROOT

import energymethods as em

FORMATS = ROOT / "tests/formats"

# What the release reads. These lists are frozen, so a key of a later release does not join them.
PLAIN_KEYS = "title source units free assume find values expect"
TABLE_KEYS = {
    "node": "name x y z",
    "beam": "start end EI EA GAs GJ EIy EIz up section mass hinged name",
    "bar": "start end EA section mass name only",
    "rigid": "start end hinged name mass",
    "shaft": "start end GJ section name",
    "arc": "start end center clockwise normal EI EA GAs GJ EIy EIz section mass hinged name thick",
    "parabola": "start end rise secant EI EA GAs GJ EIy EIz section mass hinged name",
    "hinge": "node",
    "release": "on node components",
    "end_spring": "on node krx kry krz",
    "support": "node kind normal ux uy uz rx ry rz gap settlement case",
    "spring": "node kx ky kz krx kry krz to name",
    "mass": "node mass rotary",
    "foundation": "on kx ky",
    "load": "on Fx Fy Fz Mx My Mz at case",
    "line_load": "on qx qy qz over axes mx my mz case",
    "temperature": "on alpha change gradient case",
    "misfit": "on elongation case",
    "gravity": "g case",
    "constraint": "combination value name case",
    "combination": "name factors",
}
SECTION_KEYS = {
    "rectangle": "shape width depth E G",
    "trapezoid": "shape top bottom depth E",
    "circle": "shape radius diameter E G",
    "tube": "shape outer inner outer_diameter inner_diameter E G",
    "i_section": "shape width depth flange web E G",
    "thin_closed": "shape points thickness E G",
    "box": "shape width depth thickness E G",
    "custom": "shape E A I Iy G J As top bottom",
}
LAW_KEYS = "force strain variable"
KEYS_THAT_TAKE_A_LAW = "EA EI kx ky kz krx kry krz"
CHOICES = {
    "kind": "fixed pin roller",
    "axes": "global local projected",
    "only": "tension compression",
    "components": "N V M Vy Vz T My Mz",
}


def released_keys():
    """Return each key and each choice of the release, with the place in which it may stand."""
    places = {"file": PLAIN_KEYS, "law": LAW_KEYS, "given a law": KEYS_THAT_TAKE_A_LAW}
    places |= TABLE_KEYS | SECTION_KEYS | CHOICES
    return {(place, key) for place, keys in places.items() for key in keys.split()}


def keys_used_in(path):
    """Yield the keys and choices of a file as `released_keys` names them, without the library."""
    for table, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
        if table not in TABLE_KEYS:
            yield "file", table
            continue
        for entry in entries:
            for key, value in entry.items():
                yield table, key
                if key == "section":
                    yield from ((value["shape"], size) for size in value)
                elif key in CHOICES:
                    choices = value if isinstance(value, list) else [value]
                    yield from ((key, choice) for choice in choices)
                elif isinstance(value, dict) and key != "factors":
                    yield "given a law", key
                    yield from (("law", part) for part in value)


def test_the_files_together_use_every_key_of_the_release():
    used = {*keys_used_in(FORMATS / "second.toml"), *keys_used_in(FORMATS / "second_free.toml")}
    assert used == released_keys()


def exact(text):
    """Read arithmetic with SymPy alone. Decimals are exact, and N is a symbol like any other."""
    return sympy.sympify(text, locals={"N": sympy.Symbol("N")}, rational=True)


def matches(found, expected):
    """Tell whether a value of a model is as expected. A dict lists the attributes to compare."""
    if isinstance(expected, dict):
        return all(matches(getattr(found, name), value) for name, value in expected.items())
    if isinstance(expected, list):
        found = list(found)
        return len(found) == len(expected) and all(map(matches, found, expected))
    if isinstance(found, sympy.Expr) and expected is not None:
        by_name = {symbol: sympy.Symbol(symbol.name) for symbol in found.free_symbols}
        return sympy.expand(found.xreplace(by_name) - exact(expected)) == 0
    return found == expected


NODES = {
    "A": [0, 0, 0],
    "B": [3, 0, 0],
    "C": [6, 0, 0],
    "D": [9, 0, 0],
    "E": [12, 0, 0],
    "F": [15, 0, 0],
    "G": [18, 0, 0],
    "H": [21, 0, 0],
    "J": [24, 0, 0],
    "P": ["24 + L", "66 * 0.0254", "1.5 * 0.0254"],
} | {f"S{number}": [number, 9, 0] for number in range(1, 12)}


def member(kind, start, end, **attributes):
    return {"kind": kind, "start": start, "end": end, **attributes}


# A mass is in tonnes, and 1 GPa is 1e6 kN/m^2.
MEMBERS = {
    "first": member(
        "beam",
        "A",
        "B",
        EIy="200e6 * 30e-6",
        EIz=7000,
        up=[0, 0, 1],
        EA="2e6",
        GAs="8e5",
        GJ=450,
        mass="0.075",
        hinged=["B"],
    ),
    "BC": member(
        "beam",
        "B",
        "C",
        EIz={"strain": "(M/c)**3", "force": None, "variable": "M"},
        EA={"force": "5000 * e**3", "strain": None, "variable": "e"},
    ),
    "rectangle": member(
        "beam",
        "S1",
        "S2",
        EA="12e6 * 0.1 * 0.3",
        EIz="12e6 * 0.1 * 0.3**3 / 12",
        EIy="12e6 * 0.3 * 0.1**3 / 12",
        GAs="5/6 * 6e5 * 0.1 * 0.3",
    ),
    "trapezoid": member(
        "beam",
        "S2",
        "S3",
        EA="36e6 * 0.3 * (0.1 + 0.2) / 2",
        EIz="36e6 * 0.3**3 * (0.1**2 + 4 * 0.1 * 0.2 + 0.2**2) / (36 * (0.1 + 0.2))",
    ),
    "circle_by_radius": member(
        "beam", "S3", "S4", EIz="200e6 * pi * 0.1**4 / 4", GJ="80e6 * pi * 0.1**4 / 2"
    ),
    "circle_by_diameter": member("beam", "S4", "S5", EIz="200e6 * pi * 0.1**4 / 64", GJ=None),
    "tube_by_radii": member(
        "beam",
        "S5",
        "S6",
        EA="200e6 * pi * (0.2**2 - 0.1**2)",
        GJ="80e6 * pi * (0.2**4 - 0.1**4) / 2",
    ),
    "tube_by_diameters": member("beam", "S6", "S7", EIz="200e6 * pi * (0.2**4 - 0.1**4) / 64"),
    "i_section": member(
        "beam",
        "S7",
        "S8",
        EA="210e6 * (2 * 0.2 * 0.02 + 0.36 * 0.01)",
        EIz="210e6 * (0.2 * 0.4**3 - 0.19 * 0.36**3) / 12",
        GJ="81e6 * (2 * 0.2 * 0.02**3 + 0.36 * 0.01**3) / 3",
    ),
    # For a thin closed wall, Bredt's formula is J = 4 A^2 / sum(length / thickness).
    "box": member(
        "beam",
        "S8",
        "S9",
        EA="200e6 * 0.8 * 0.01",
        EIz="200e6 * 2 * 0.01 * (0.3**3 / 12 + 0.1 * 0.15**2)",
        GJ="80e6 * 4 * 0.03**2 / (0.8 / 0.01)",
    ),
    "thin_closed": member(
        "beam",
        "S9",
        "S10",
        EA="70e6 * (0.4 * 0.01 + 0.2 * 0.005)",
        EIz="70e6 * 2 * (0.005 * 0.1**3 / 12 + 0.2 * 0.01 * 0.05**2)",
        GJ="25e6 * 4 * 0.02**2 / (0.4 / 0.01 + 0.2 / 0.005)",
    ),
    "custom": member(
        "beam",
        "S10",
        "S11",
        EA="200e6 * 50e-4",
        EIz="200e6 * 8000e-8",
        EIy="200e6 * 600e-8",
        GJ="80e6 * 20e-8",
        GAs="80e6 * 25e-4",
    ),
    "tie": member("bar", "A", "S1", EA="10 * 0.45359237 * 9.80665", mass="0.004", only="tension"),
    "BS3": member("bar", "B", "S3", EA="200e6 * 500e-6", only="compression"),
    "CS6": member("bar", "C", "S6", EA={"strain": "(N/c)**5", "variable": "N"}, only=None),
    "arm": member("beam", "J", "P", is_rigid=True, hinged=["J"], mass="0.2"),
    "axle": member("shaft", "D", "S9", GJ=3000),
    "ES11": member("shaft", "E", "S11", GJ="80e6 * pi * 0.2**4 / 32"),
    "bow": member(
        "arc",
        "C",
        "D",
        center=["7.5", 0, 0],
        clockwise=True,
        normal=[0, 1, 0],
        EIy=11,
        EIz=12,
        EA=13,
        GAs=14,
        GJ=15,
        mass="0.016",
        hinged=["C"],
    ),
    "DE": member(
        "arc", "D", "E", center=["10.5", 0, 0], clockwise=False, thick=False, EIy="EI", EIz="EI"
    ),
    "EF": member("arc", "E", "F", center=["13.5", 0, 0], thick=True, EA="1000 * 0.1 * 1"),
    "vault": member(
        "parabola",
        "F",
        "G",
        rise="0.75",
        secant=True,
        EIy=21,
        EIz=22,
        EA=23,
        GAs=24,
        GJ=25,
        mass="0.026",
        hinged=["F", "G"],
    ),
    "GH": member("parabola", "G", "H", rise="a", secant=False, EIz="3*EI"),
    "HJ": member("parabola", "H", "J", rise=-1, EA="E0*b*d", EIz="E0*b*d**3/12"),
}

PARTS = {
    "hinges": [{"node": "H"}],
    "releases": [
        {"on": "rectangle", "node": "S2", "components": ["N", "Vy", "Mz"]},
        {"on": "box", "node": "S8", "components": ["Vy", "Vz", "T", "My", "Mz"]},
    ],
    "end_springs": [{"on": "first", "node": "A", "krx": 1000, "kry": 2000, "krz": "3*k"}],
    "supports": [
        {"node": "A", "kind": "fixed", "case": None},
        {"node": "S1", "kind": "pin"},
        {"node": "B", "kind": "roller", "normal": [3, 4, 0]}
        | {"settlement": "-0.012", "case": "sinking"},
        {"node": "C", "kind": "roller", "gap": "0.005"},
        {"node": "J", "kind": None, "ux": "0.001", "uy": "-0.002", "uz": "0.003"}
        | {"rx": "0.004", "ry": "0.005", "rz": "pi/180", "case": "jacking"},
    ],
    "springs": [
        {"node": "D", "to": "F", "name": "link"}
        | {"kx": 1000, "ky": 200, "kz": 3000, "krx": 4, "kry": 5, "krz": "k"},
        {
            "node": "G",
            "to": None,
            "kx": {"force": "c*e**3"},
            "ky": {"force": "2*c*e**3"},
            "kz": {"force": "3*c*e**3"},
            "krx": {"force": "4*c*t**3", "variable": "t"},
            "kry": {"strain": "N**3/c"},
            "krz": {"strain": "N**5/c"},
        },
    ],
    "masses": [
        {"node": "D", "mass": "2.5", "rotary": "0.04"},
        {"node": "E", "mass": "1.5", "rotary": ["0.1", "0.2", 0]},
    ],
    "foundations": [{"on": "first", "kx": 2000, "ky": 30}],
    "loads": [
        {"on": "first", "at": "1.5", "components": [1000, -2, "9.80665", 4, 5, 6], "case": "live"},
        {"on": "D", "at": None, "components": [0, "-W", 0, 0, 0, 0], "case": None},
    ],
    "line_loads": [
        {"on": "first", "qx": 100, "qy": [0, -2], "qz": "q*x", "mx": 4, "my": [5, 6], "mz": 7}
        | {"over": ["0.5", 2], "axes": "local", "case": "live"},
        {"on": "vault", "qy": "-1.5", "over": None, "axes": "projected", "case": "snow"},
        {"on": "BC", "qy": "-q", "axes": "global", "case": None},
    ],
    "temperatures": [
        {"on": "first", "alpha": "12e-6", "change": "45 * 5/9", "gradient": 200, "case": "summer"}
    ],
    "misfits": [{"on": "tie", "elongation": "-0.003", "case": "erection"}],
    "compound_loads": [{"g": "9.81", "case": "dead"}],
    "constraints": [
        {"terms": [[1, "D", "uy"], [-2, "F", "uy"]], "value": "0.004"}
        | {"name": "lever", "case": "adjustment"},
        {"terms": [[1, "D", "rz"], [1, "E", "rz"]], "value": 0, "name": None, "case": None},
    ],
    "combinations": [
        {"name": "ULS", "factors": [["dead", "1.35"], ["live", "1.5"], ["snow", "0.75"]]},
        {
            "name": "Gebrauch",
            "factors": [
                ["dead", 1],
                ["summer", "psi0"],
                ["sinking", 1],
                ["jacking", -1],
                ["erection", 2],
                ["adjustment", "0.5"],
            ],
        },
    ],
}


@pytest.fixture(scope="module", params=["second.toml", "second_written.toml"])
def model(request):
    """The model as a person typed it, and as `write_model` of the release saved it."""
    return em.read_model(FORMATS / request.param)


def test_the_nodes_stand_where_the_file_puts_them(model):
    assert model.is_spatial
    assert list(model.nodes) == list(NODES)
    for name, position in NODES.items():
        assert matches(model.nodes[name].position, position), model.nodes[name]


def test_the_members_have_their_shapes_and_rigidities(model):
    assert model.members.keys() == MEMBERS.keys()
    for name, expected in MEMBERS.items():
        assert matches(model.members[name], expected), model.members[name]


def test_a_section_keeps_the_sizes_that_its_rigidities_do_not_show(model):
    for name, faces in {"trapezoid": ["0.1", "0.2"], "custom": ["0.14", "0.16"]}.items():
        sizes = dict(model.members[name].section.arguments)
        assert matches([sizes["top"], sizes["bottom"]], faces), name


@pytest.mark.parametrize("kind", PARTS)
def test_the_other_parts_have_their_sizes_and_load_cases(model, kind):
    assert matches(getattr(model, kind), PARTS[kind]), getattr(model, kind)


def test_the_keys_outside_the_tables_are_kept(model):
    assert model.title == "Träger: every table"
    assert model.source == "A test of the second file format"
    assert model.units == "kN m"
    assert not model.free
    assert [str(each) for each in model.assumptions] == ["a < L", "L < 5/2"]
    assert model.find == ["uy(B)", "Mz(first, 50 cm)", "Fy(lever)"]
    cases = "dead live snow summer erection sinking jacking adjustment"
    assert sorted(model.cases) == sorted(cases.split())
    assert list(model.values) == ["L", "a", "W", "psi0"]
    assert matches(model.values.values(), ["2000 mm", "0.5", "3 kip", "0.6"])
    assert list(model.expect) == ["ux(J)", "Fy(A)"]
    assert matches(model.expect.values(), ["0.001", "W*a/L"])


POUND_FORCE = "(0.45359237 * 9.80665)"
# Each unit name of the release, by the key that is to hold it, with its size in N, m, kg, s and K.
# A unit of another kind, such as a stress, is multiplied by others until it measures a force.
UNITS = {
    "x": {
        "m, meter, meters, metre, metres": "1",
        "mm, millimeter, millimeters, millimetre, millimetres": "0.001",
        "um, µm, μm": "1e-6",
        "cm": "0.01",
        "dm": "0.1",
        "km": "1000",
        "in, inch, inches": "0.0254",
        "ft, foot, feet": "0.3048",
        "yd": "0.9144",
    },
    "Fy": {
        "N, newton, newtons, Pa m^2, Nm/m, Nmm/mm, kg m/s^2": "1",
        "mN": "0.001",
        "daN": "10",
        "kN, KN, kilonewton, kilonewtons, kPa m^2, KPa m^2, tonne m/s^2, tonnes m/s^2": "1000",
        "kNm/m, KNm/m, kNmm/mm, kNcm/cm, kJ/m, kW s/m, kW ms/mm": "1000",
        "kW min/m": "60000",
        "MN, MPa m^2, MNm/m": "1e6",
        "GN, GPa m^2": "1e9",
        "kgf": "9.80665",
        "tf": "9806.65",
        "lbf, lb, lbs, psi in^2, psf ft^2, plf ft, pcf ft^3, slug ft/s^2": POUND_FORCE,
        "kip, kips, ksi in^2, ksf ft^2, klf ft": f"1000 * {POUND_FORCE}",
        "Msi in^2": f"1e6 * {POUND_FORCE}",
        "hp s/ft": f"550 * {POUND_FORCE}",
        "lbm m/s^2": "0.45359237",
    },
    "rz": {"rad, radian, radians": "1", "mrad": "0.001", "deg, degree, degrees": "pi/180"},
    "change": {"K, degC, °C": "1", "degF, °F": "5/9"},
}
MODEL_WITH_ONE_QUANTITY = """
units = "N m"
node = [{{ name = "A", x = 0 }}, {{ name = "B", x = "{x}" }}]
beam = [{{ start = "A", end = "B", EI = 1 }}]
support = [{{ node = "A", kind = "pin", rz = "{rz}" }}]
load = [{{ on = "B", Fy = "{Fy}" }}]
temperature = [{{ on = "AB", alpha = "1e-5 /K", change = "{change}" }}]
"""


@pytest.mark.parametrize("key", UNITS)
def test_each_released_unit_keeps_its_name_and_its_size(key, tmp_path):
    file = tmp_path / "model.toml"
    for names, size in UNITS[key].items():
        for name in names.split(", "):
            quantities = {"x": "1 m", "Fy": "1 N", "rz": "1 rad", "change": "1 K", key: f"7 {name}"}
            file.write_text(MODEL_WITH_ONE_QUANTITY.format(**quantities), encoding="utf-8")
            beam = em.read_model(file)
            holders = {
                "x": beam.nodes["B"],
                "Fy": beam.loads[0],
                "rz": beam.supports[0],
                "change": beam.temperatures[0],
            }
            assert getattr(holders[key], key) == 7 * exact(size), name


def test_a_free_structure_opens_and_solves():
    bar = em.read_model(FORMATS / "second_free.toml")
    assert bar.free
    assert bar.units == "kip in"
    solution = em.solve(bar)
    assert solution["N(AB)"] == 5
    assert solution[bar.find[0]] == exact("5 * 120 / (30000 * 2)")  # N L / (E A)


# The propped cantilever has L = 4, EI = 30e6 * 0.2 * 0.4^3 / 12 = 32000, a weight of q = 2,
# a load of P = 16 at midspan, and a settlement of d = 0.002. By the standard formulas:
#
#   case      Fy(B)                 Mz(A)                 rz(B)
#   dead      3 q L / 8 = 3         q L^2 / 8 = 4         q L^3 / (48 EI) = 1/12000
#   live      5 P / 16 = 5          3 P L / 16 = 12       P L^2 / (32 EI) = 1/4000
#   sinking   -3 EI d / L^3 = -3    3 EI d / L^2 = 12     -3 d / (2 L) = -3/4000
@pytest.mark.parametrize(
    ("combination", "answers"),
    [
        (None, ["3 + 5 - 3", "4 + 12 + 12", "1/12000 + 1/4000 - 3/4000"]),
        ("ULS", ["1.35*3 + 1.5*5", "1.35*4 + 1.5*12", "1.35/12000 + 1.5/4000"]),
        ("SLS", ["3 + 0.5*5 - 3", "4 + 0.5*12 + 12", "1/12000 + 0.5/4000 - 3/4000"]),
    ],
)
def test_a_file_with_units_and_load_cases_gives_the_textbook_answers(combination, answers):
    beam = em.read_model(FORMATS / "second_solvable.toml")
    solution = em.solve(beam, combination=combination)
    assert [solution[question] for question in beam.find] == [exact(each) for each in answers]


def test_the_known_answers_of_that_file_are_read_in_its_units():
    beam = em.read_model(FORMATS / "second_solvable.toml")
    assert beam.expect == {"Fy(B)": 5, "Mz(A)": 28}
