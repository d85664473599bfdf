"""The words that state a problem, its assumptions and its answer."""

from energymethods.report.content.steps import Sentence

# The structure.
STRAIGHT = Sentence("The {kind} {name} has {lengths}.")
ONE_LENGTH = Sentence("the length {length}")
LENGTHS = Sentence("the lengths {lengths}")
WITH_JOINTS = Sentence("The {kind} has the joints {joints}{unit}.")
IN_UNIT = Sentence(", with coordinates in {unit}")
AS_SHOWN = Sentence("The {kind} is shown in Figure 1.")
MEMBERS_OF_KIND = Sentence("{members} {are} {kind}.")
KINDS_OF_MEMBER = {
    "bar": ("a pin-ended bar", "pin-ended bars"),
    "rigid": ("rigid", "rigid"),
    "tension": ("a cable, which carries only tension", "cables, which carry only tension"),
    "compression": ("a strut that carries only compression", "struts that carry only compression"),
}
ARC = Sentence("{members} {are} circular, with the radius {radius}.")
PARABOLA = Sentence(
    "{member} is a parabola with the rise {rise}. At a horizontal distance {x} from either end, "
    "its height above its chord is {height}."
)
SECANT = Sentence(
    "The flexural rigidity of {member} is its value at the crown times the secant of the slope. "
    "The value stated here is that at the crown."
)
SUPPORTED = Sentence("It {supports}.")
SUPPORTS = {
    "fixed": Sentence("is fixed at {nodes}"),
    "pin": Sentence("is pinned at {nodes}"),
    "roller": Sentence("rests on a roller at {nodes}"),
    "rollers": Sentence("rests on rollers at {nodes}"),
}
SLOPING_ROLLER = Sentence("rests on a roller at {node} whose reaction has the direction {normal}")
HELD = Sentence("is held against {motions} at {node}")
MOTIONS = (
    "horizontal movement",
    "vertical movement",
    "movement along z",
    "rotation about x",
    "rotation about y",
    "rotation",
)
GAP = Sentence("The support at {node} can only push, and there is a gap of {gap} at first.")
NO_GAP = Sentence("The support at {node} can only push.")
SUPPORT_MOVES = Sentence("The support at {node} {moves} {size} {direction}.")
HINGES = Sentence("There is a hinge at {nodes}.")
RELEASE = Sentence("The end of {member} at {node} is released, so that it carries no {forces}.")
END_SPRING = Sentence("{member} is joined to {node} by a rotational spring of stiffness {k}.")
GROUND_SPRING = Sentence("A {kind} spring of stiffness {k} holds {node}.")
SPRING = Sentence("A {kind} spring of stiffness {k} joins {node} to {other}.")
NONLINEAR_SPRING = Sentence("A nonlinear {kind} spring acts at {node}.")
SPRING_KINDS = ("horizontal", "vertical", "transverse", "torsional", "rotational", "rotational")
FOUNDATION = Sentence("{member} lies on an elastic foundation of modulus {k}.")
CONSTRAINT = Sentence("The displacements are tied by {constraint} = {value}.")
RIGIDITIES = Sentence("{members} {have} {rigidities}.")
RIGIDITY_NAMES = {
    "EI": "flexural rigidity",
    "EIz": "flexural rigidity about local z",
    "EIy": "flexural rigidity about local y",
    "EA": "axial rigidity",
    "GAs": "shear rigidity",
    "GJ": "torsional rigidity",
}
EVERY_MEMBER = "Every member"
SECTION = Sentence(
    "{members} {have} {shape} section with {sizes}. {formulas}This gives {rigidities}."
)
SIZE_NAMES = {
    "E": "Young's modulus",
    "G": "shear modulus",
    "A": "area",
    "I": "second moment of area",
    "J": "torsion constant",
}
SECOND_MOMENTS = {  # by shape, and by whether the member is a shaft
    ("rectangle", False): "the second moment of area is width × depth³/12",
    ("circle", False): "the second moment of area is π × diameter⁴/64",
    ("circle", True): "the polar second moment of area is π × diameter⁴/32",
    (
        "tube",
        False,
    ): "the second moment of area is π × (outer diameter⁴ − inner diameter⁴)/64",
    (
        "tube",
        True,
    ): "the polar second moment of area is π × (outer diameter⁴ − inner diameter⁴)/32",
}
SECTION_FORMULAS = Sentence("For such a section, {formulas}. ")
CUSTOM_SECTION = Sentence("{members} {have} {sizes}. This gives {rigidities}.")
SIZE = Sentence("the {name} {size}")
SHAPES = {
    "rectangle": "a rectangular",
    "circle": "a solid circular",
    "tube": "a tubular",
    "i_section": "an I",
    "thin_closed": "a thin-walled closed",
    "trapezoid": "a trapezoidal",
}
MASS_PER_LENGTH = Sentence("{members} {have} a mass per unit length of {mass}.")
POINT_MASS = Sentence("There is a mass of {mass} at {node}.")
ROTARY_MASS = Sentence("There is a mass of {mass} at {node}, with the rotary inertia {inertia}.")

# The loads.
CARRIES = Sentence("The {kind} carries {loads}.")
LOADS_AS_SHOWN = Sentence("The loads are shown in Figure 1.")
POINT_LOAD = Sentence("a {kind} of {size} {direction} {place}")
AT_NODE = Sentence("at {node}")
ON_MEMBER = Sentence("on {member} at {distance} from {node}")
UNIFORM_LOAD = Sentence("a uniform {kind} of {size} {direction} {place}")
LINEAR_LOAD = Sentence(
    "a {kind} {direction} {place} that varies linearly from {first} at {start} to {last} at {end}"
)
VARYING_LOAD = Sentence("a distributed {kind} of {size} {direction} {place}")
ALONG_MEMBER = Sentence("on {member}")
ALONG_PART = Sentence("on {member} between {low} and {high} from {node}")
PER_PROJECTION = " per unit of projected length"
LOCAL_DIRECTIONS = ("along the member", "at right angles to the member", "along its local z")
HEATED = Sentence("The temperature of {member} {changes} by {change}.")
GRADIENT = Sentence(
    "The temperature of {member} rises by {gradient} across its depth, towards {side}."
)
TOP_OR_BOTTOM = ("the top", "the bottom")
LEFT_OR_RIGHT = (
    "its left side, seen from its first joint",
    "its right side, seen from its first joint",
)
EXPANSION = Sentence("The coefficient of thermal expansion{of} is {alpha}.")
MISFIT = Sentence("{member} was made {size} too {long}.")
COMBINATION = Sentence("The loads are those of {name}, with the factors {factors} already applied.")
GIVEN_THAT = Sentence("It is given that {relations}.")
TAKEN_THAT = Sentence("It is assumed that {relations}.")

# The question.
FIND = Sentence("Find {what} by {method}.")
STATICS = "statics"
QUANTITY = Sentence("{what}, {symbol},")
ALL_ALONG = Sentence("{what} as a function of {x}, measured from {node}")
AT_POSITION = Sentence("{what} at {distance} from {node}")
AT_END = Sentence("{what} at {node}")

TAKEN_POSITIVE = Sentence("{symbol} {are} taken positive {direction}")
SIGNS = Sentence("{signs}.")
OF_QUESTION = "Part ({letter}): {title}"

# What is assumed.
CONSIDERED = Sentence("Only {strains} {are} considered{where}.")
STRAINS = {0: "axial deformation", 1: "shear", 3: "torsion", 5: "bending"}
IN_THE_BEAMS = " in the beams"
UNITS = Sentence("The working is in {force} and {length}.")
BALANCED = Sentence("The loads are in equilibrium, so the structure needs no supports.")
WINKLER = Sentence(
    "The curvature of {members} is so sharp that Winkler's theory is used. Its energy is that of "
    "the force {star}, for a moment {M} that stretches the outer face, and that of {M} with the "
    "rigidity {rigidity}. Here {R} is the radius of the centroid, and {e} is the distance of the "
    "neutral axis from the centroid."
)
SAGGING = Sentence("Sagging moments are positive.")
DASHED_SIDE = Sentence(
    "A bending moment is positive if it puts the side that is dashed in Figure 1 in tension."
)
TENSION = Sentence("Tension is positive.")
SHEAR = Sentence("A shear force is positive if it turns a short length of the member clockwise.")
RIGHT_HAND_RULE = Sentence(
    "Torques and angles of twist are positive by the right-hand rule about the x axis."
)
IN_SPACE = Sentence(
    "Forces and displacements are positive along the axes of Figure 1, and moments and rotations "
    "follow the right-hand rule. The local x axis of each member runs from its first joint to its "
    "second. The local y axis lies in the vertical plane through the member, and z completes the "
    "set."
)

# The answer.
DIRECTIONS = (
    ("to the right", "to the left"),
    ("upwards", "downwards"),
    ("in the +z direction", "in the -z direction"),
    ("about positive x", "about negative x"),
    ("about positive y", "about negative y"),
    ("anticlockwise", "clockwise"),
)
ABOUT_Z = ("about positive z", "about negative z")
DISTANCE = ("further apart", "closer together")
TENSION_OR_COMPRESSION = ("tension", "compression")
SAGGING_OR_HOGGING = ("sagging", "hogging")
SIDE_IN_TENSION = ("dashed side in tension", "dashed side in compression")
NOT_PRINTED = Sentence("The closed forms of {symbols} are too long to print.")
LONG_FORMS_LEFT_OUT = Sentence("Closed forms that are too long to read are left out.")
NEGATIVE_SIGN = Sentence("The negative sign shows that {what} is {direction}.")
LET_IT_VANISH = Sentence(
    "A rigidity is zero at the end of a member, so the integrals above stop a distance {epsilon} "
    "short of that end. Now let {epsilon} tend to zero."
)
CASE = Sentence("Take the case {conditions}.")
ALL_CASES = Sentence("Together, the cases give the whole answer.")
PUT_IN = Sentence("Substitute {values}.")
PUT_IN_UNITS = Sentence("Substitute {values}. In {force} and {length}, this gives:")
TOO_LONG = Sentence(
    "Written out in full, the answer would be too long to read, so it is left in terms of the "
    "quantities found above."
)
