"""The words of statics, and of the methods that work with forces."""

from energymethods.report.content.steps import Sentence

# Redundants.
COUNT_REACTIONS = Sentence(
    "There are {reactions} reactions and {equations} of equilibrium{hinges}, so the structure is "
    "statically indeterminate to the {degree} degree."
)
WITH_HINGES = Sentence(", with {count} more from its hinges")
COUNT_BARS = Sentence(
    "There are {bars} bar forces and {reactions} reactions, and the joints give {equations} "
    "equations of equilibrium, so the truss is statically indeterminate to the {degree} degree."
)
INDETERMINATE = Sentence("The structure is statically indeterminate to the {degree} degree.")
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
TAKE_ONE = Sentence(
    "Take {meanings} as the redundant. Releasing it leaves a statically determinate primary "
    "structure, on which it acts as a load."
)
TAKE_SEVERAL = Sentence(
    "Take as redundants {meanings}. Releasing them leaves a statically determinate primary "
    "structure, on which they act as loads."
)
FORCE_IN = Sentence("the force in {part}")
IDLE = Sentence("No load acts along the members there, so {what} is zero.")
CUT_ON_AXIS = Sentence(
    "The structure and its loads are symmetric, so cut {member} on the axis of symmetry."
)
NO_SHEAR = Sentence("By symmetry, the shear force at the cut is zero.")
HALF_THE_LOAD = Sentence(
    "By symmetry, each side of the cut carries half of the load on the axis, so the shear force "
    "there is {size}."
)
HALF = Sentence(
    "The two halves of the structure carry the same forces, so only one half is worked out, and "
    "each of its integrals counts twice."
)
PRIMARY_FIGURE = Sentence("The primary structure, with the {redundants}")

# Equilibrium.
REACTIONS = Sentence(
    "The reactions follow from equilibrium. Each is taken positive as it is drawn."
)
REACTIONS_IN_TERMS = Sentence(
    "Find the reactions from equilibrium, treating {unknowns} as given. Each is taken positive "
    "as it is drawn."
)
ONLY_NEEDED = Sentence("Only {forces} {are} needed.")
ITS_REACTIONS = Sentence("Equilibrium gives {forces}.")
WHOLE = Sentence("For the whole structure:")
PART = Sentence("For the part {part}:")
BESIDE_HINGE = Sentence("The hinge at {node} carries no moment. For the part {part}:")
BESIDE_RELEASE = Sentence(
    "The release at {node} carries no force in its own direction. For the part {part}:"
)
JOINT = Sentence("Joint {node}:")
TOGETHER = Sentence("Solving these equations together gives:")
METHOD_OF_JOINTS = Sentence(
    "The force {N} in each bar follows from the equilibrium of the joints, taken one at a time. "
    "Every bar force is drawn as a tension."
)
SLOPES = Sentence(
    "The sloping bars have the lengths {lengths}. The components of a bar force are in "
    "proportion to "
    "the projections of the bar on the axes."
)
SAME_STEPS = Sentence("The method of joints, applied as before, gives the forces {N} in the table.")
BY_EQUILIBRIUM = Sentence("Equilibrium of the joints and of the members gives {forces}.")
CUTS = Sentence(
    "Cut {each} at a general section, and find {forces} from the equilibrium of the free body on "
    "one side."
)
CUTS_AGAIN = Sentence("The same cuts as before give {forces}:")
CUTS_UNDER_UNIT_LOAD = Sentence("Cutting each member gives {forces}.")
MEASURED = Sentence("Measure {coordinates}.")
FROM_NODE = Sentence("{x} from {node} along {member}")
ANGLE_FROM_NODE = Sentence("the angle {x} from {node} round {member}")
HORIZONTALLY_FROM_NODE = Sentence("{x} horizontally from {node} along {member}")
PIECE_OF = "a piece of {member}"
LENGTH_OF = "{members} = "
AT_THE_NODES = Sentence(
    "The forces in the springs follow from the equilibrium of the nodes, taken one at a time."
)
JOINTS_AGAIN = Sentence("The equilibrium of the joints gives the bar forces {N}.")
NODES_AGAIN = Sentence("The equilibrium of the nodes gives {forces}.")
WITH_DUMMY_FIGURE = Sentence("The structure with the dummy load")
THE_CUT = "the cut"
ALONG_THE_LOAD = Sentence("In an integral, {t} runs along the distributed load.")
UNSTRAINED = Sentence("{members} {are} left out, because {reason}.")
NO_REAL_FORCE = "the real loads cause no strain there"
NO_VIRTUAL_FORCE = "the unit load causes no force there"
NO_DERIVATIVE = Sentence("the internal forces there do not depend on {loads}")
THE_LOAD = "the load in question"
FORCE_NAMES = (
    "axial force",
    "shear force",
    "shear force",
    "torque",
    "bending moment",
    "bending moment",
)
THE_FORCE = Sentence("the {name} {letter}")
SPRING_FORCE = Sentence("the force {letter} in each spring")
WHOLE_FIGURE = Sentence("The structure as a free body{under}")
PART_FIGURE = Sentence("The part {part}{under}")
JOINT_FIGURE = Sentence("Joint {node}{under}")
CUT_FIGURE = Sentence("The free body for {force}")
LOADED_FIGURE = Sentence("The structure{under}")
DIAGRAM = Sentence("The diagram of {letter}{unit}")
BAR_FORCES_FIGURE = Sentence("The bar forces {letter}{unit}")
UNDER = Sentence(", under {load}")
CUT_FOR_FORCE = Sentence(
    "Cut {member} at that section, and consider the equilibrium of the free body on one side."
)
WITH_REDUNDANTS_KNOWN = Sentence("With the redundants known, the rest is statics.")
NO_ENERGY_NEEDED = Sentence(
    "The structure is statically determinate, so equilibrium alone gives its forces."
)
ADD_UP = Sentence("Combine these forces as the question asks.")

# Stresses.
NORMAL_STRESS = Sentence(
    "The normal stress at the distance {y} above the centroid is {formula}, where {A} is the "
    "area of the section and {I} is its second moment of area."
)
MEAN_STRESS = Sentence("The mean normal stress is {formula}, where {A} is the area of the section.")
WINKLER_STRESS = Sentence(
    "By Winkler's formula, the stress at the radius {r} is {formula}. Here {A} is the area, "
    "{r_n} is "
    "the radius of the neutral axis, and {e} is its distance from the centroid."
)
SHEAR_STRESS = Sentence(
    "The shear stress is {formula}, where {Q} is the first moment of the area beyond a fibre, "
    "{b} is "
    "the width there, and {I} is the second moment of area. Its greatest value is {k} times the "
    "shear "
    "force over the area {A}."
)
ROUND_TORSION = Sentence(
    "The shear stress at the outer radius {r} is {formula}, where {J} is the polar second moment "
    "of area."
)
TORSION_MODULUS = Sentence(
    "The greatest shear stress is {formula}, where {W} is the torsional section modulus."
)

# The terms of a general formula.
WHERE = Sentence("Here {meanings}.")
BAR_LENGTH = Sentence("{L} is the length of a bar")
SPRING_STIFFNESS = Sentence("{F} is the force in a spring of stiffness {k}")
FREE_EXTENSION = Sentence("{dL} is the extension that temperature or misfit would give a free bar")
FREE_STRAIN = Sentence("{strain} is the strain that temperature or misfit would give a free member")
FREE_CURVATURE = Sentence(
    "{kappa} is the curvature that the temperature gradient would give a free member"
)
SETTLEMENT = Sentence("{c} is the movement of a support in the direction of its reaction {R}")
ARC_LENGTH = Sentence("{s} is the length along a member{arcs}")
ON_AN_ARC = ". On an arc, ds is the radius times the increment of the angle"
GROUPS = {0: "Axial force:", 1: "Shear:", 2: "Shear:", 3: "Torsion:", 4: "Bending:", 5: "Bending:"}
SPRINGS = "Springs:"
FOUNDATION = "Foundation:"
FREE_STRAINS = "Temperature and misfit:"
SETTLEMENTS = (
    "Each support that moves adds its reaction, with the sign reversed, times its movement:"
)
BAR = "Bar"
SUM = "Sum"
RIGIDITY = "Rigidity"

# The unit load method and the force method.
UNIT_LOAD = Sentence("Remove the real loads, and apply {load}.")
UNIT_LOAD_ALONE = Sentence("Apply {load}.")
NO_REAL_FORCES = Sentence(
    "The structure is statically determinate and carries no load, so it deforms freely, with no "
    "internal forces."
)
FREE_EXTENSIONS = Sentence(
    "A free bar of length {L}, with the coefficient of thermal expansion {alpha}, grows by "
    "{formula} when its temperature rises by {dT}. Any misfit adds to that extension."
)
IN_THE_SAME_WAY = Sentence("Find {symbol} in the same way, with {forces}.")
ON_PRIMARY = Sentence(
    "Any forces that are in equilibrium with the unit load will do, so it is applied to the "
    "primary structure."
)
A_LOAD = Sentence("{article} {direction} {size} {kind}{symbol} {place}")
PAIR_OF_LOADS = Sentence("a pair of {size} forces{symbol} at {nodes}, pulling them apart")
PAIR_PUSHING = Sentence("a pair of {size} forces{symbol} at {nodes}, pushing them together")
SET_OF_LOADS = Sentence("a set of {size} loads{symbol} that does work on {what}")
LOAD_DIRECTIONS = (
    ("rightward", "leftward"),
    ("upward", "downward"),
    ("+z", "negative z"),
    ("+x", "negative x"),
    ("+y", "negative y"),
    ("anticlockwise", "clockwise"),
)
VIRTUAL_WORK = Sentence(
    "By the principle of virtual work, the {movement} in the direction of the unit load is "
    "{formula}"
)
PRIMARY_UNDER_LOADS = Sentence("Apply the real loads alone to the primary structure.")
PRIMARY_UNDER_SYSTEM_II = Sentence("Apply the load of system II alone to the primary structure.")
PRIMARY_UNDER_UNIT = Sentence("Apply {redundant} alone to the primary structure.")
COMPATIBILITY_ONE = Sentence(
    "Let {by_loads} be the displacement of the primary structure in the direction of {X} under "
    "{loads}, and let {by_unit} be the same displacement under a unit value of {X}. By virtual "
    "work, {formula}"
)
REAL_LOADS = "the real loads"
LOAD_OF_SYSTEM_II = "the load of system II"
MOVEMENT_OF_SYSTEM_II = (
    "no load, measured from the position that the unit movement of system II imposes"
)
AND_FREE_STRAINS = " and the temperature or misfit"
FROM_THE_MOVED_SUPPORTS = ", relative to the final position of the supports"
COMPATIBILITY_SEVERAL = Sentence(
    "Number the redundants in the order {redundants}. Let {by_loads} be the displacement of the "
    "primary structure in the direction of redundant {i} under {loads}, and let {by_unit} be the "
    "same displacement under a unit value of redundant {j}. By virtual work, {formula}"
)
COEFFICIENT = Sentence("Work out {delta} term by term.")
MAXWELL = Sentence("By Maxwell's reciprocal theorem, {symmetry}.")
CLOSE_THE_GAPS = Sentence("{reason} So compatibility requires:")
SUPPORT_IS_STILL = Sentence(
    "The support at {nodes} allows no movement in the direction of {forces}."
)
SUPPORTS_ARE_STILL = Sentence(
    "The supports at {nodes} allow no movement in the directions of {forces}."
)
IS_CONTINUOUS = Sentence("The real structure is continuous where {forces} {act}.")
FITS_ITS_SUPPORTS = Sentence("In the real structure, nothing separates where {forces} {act}.")
FITS_THE_MOVEMENT = Sentence("System II must fit its supports and its unit movement.")
CRAMER = Sentence("By Cramer's rule:")
NOT_WRITTEN_OUT = Sentence(
    "These equations give {unknowns}. Their closed forms are too long to print."
)
NAME_THE_COEFFICIENTS = Sentence("Give the coefficients of these equations names:")
SUPERPOSITION = Sentence("By superposition, {forces} are {formula}.")
REAL_FORCES = "the real forces"
FORCES_OF_SYSTEM = "the forces of system II"
RIGID_MEMBERS = Sentence(
    "Members that do not stretch can share some forces in any proportion. Give them all the same "
    "very large rigidity. Compatibility then requires that their real forces do no work on a set "
    "of "
    "forces that these members alone can carry."
)

# Castigliano's second theorem, and least complementary energy.
DUMMY_LOAD = Sentence(
    "The theorem gives the displacement in the direction of a load. So add {loads}, and set "
    "{zero} after differentiating."
)
DUMMY_LOAD_FOR_ENERGY = Sentence(
    "The principle deals with forces. To find a displacement with it, add {loads}, and set "
    "{zero} after differentiating."
)
DERIVATIVES = Sentence("Differentiate each internal force with respect to {loads}.")
STRAIN_ENERGY = Sentence("The strain energy is {formula}")
COMPLEMENTARY_ENERGY = Sentence("The complementary energy is {formula}")
LEAST_WORK = Sentence("{reason} So, by the theorem of least work, {formula}")
EACH_REDUNDANT = Sentence("The same holds for each of the other redundants.")
WITH_RESPECT_TO = Sentence("With respect to {X}:")
DERIVATIVES_BY = Sentence("the derivatives with respect to {load}")
SECOND_THEOREM = Sentence(
    "By Castigliano's second theorem, the {movement} in the direction of {load} is {formula}"
)
DUMMY_IS_ZERO_FOR_FORCES = Sentence("The real forces are those with {zero}.")
DUMMY_IS_ZERO = Sentence("Now that the derivatives are known, set {zero}.")
REDUNDANTS_ARE_CONSTANT = Sentence(
    "The redundants are held constant, because the derivative of the energy with respect to each "
    "is zero."
)
AGAINST_THE_LOAD = Sentence(
    "The load {load} acts against the positive direction of {symbol}, so the sign changes."
)
STATIONARY = Sentence(
    "Of all the forces that are in equilibrium with the loads, the real ones make {energy} a "
    "minimum."
)
RATE_OF_LEAST_VALUE = Sentence(
    "The derivative of {energy} with respect to {load} is the displacement in the direction of "
    "{load}."
)

# Nonlinear materials.
AREA_BESIDE_LAW = Sentence(
    "The complementary energy {energy} per unit length is the integral of the strain with "
    "respect to "
    "the force. It is summed over the structure."
)
NONLINEAR_LEAST_WORK = Sentence(
    "{reason} So the derivative of {energy} with respect to each redundant is zero."
)
CROTTI_ENGESSER = Sentence(
    "By the theorem of Crotti and Engesser, the displacement in the direction of {load} is the "
    "derivative of {energy} with respect to {load}."
)
STRAINS_BY_LAW = Sentence("The material law gives {strains} from the forces.")
NONLINEAR_COMPATIBILITY = Sentence(
    "By virtual work, the gap at each release is the work that the forces of a unit redundant do "
    "on "
    "the real strains. Every gap must be zero."
)
NONLINEAR_VIRTUAL_WORK = Sentence(
    "The principle of virtual work holds for any material. The displacement is the work that the "
    "forces of the unit load do on the real strains."
)
SOLVED_NUMERICALLY = Sentence(
    "These equations have no closed-form solution, so they are solved numerically."
)
INTEGRATED_NUMERICALLY = Sentence(
    "The integral has no closed form, so it is evaluated numerically."
)
HOLDS_WHILE = Sentence("This holds as long as {conditions}.")
LAW = Sentence(
    "In {parts}, the {given} is {formula}, where {letter} is the {variable}{limit}{mirrored}."
)
UP_TO = Sentence(", up to {end}")
MIRRORED = ". The law is the same in the negative direction"

# Betti's theorem.
TWO_SYSTEMS = Sentence(
    "System I is the real loading. System II is the same structure with no load other than "
    "{action}."
)
TWO_SYSTEMS_RELEASED = Sentence(
    "System I is the real loading. In system II the structure is unloaded, and is given {action}."
)
MOVED_SUPPORT = Sentence("a {size} displacement of the support, in the direction of {what}")
DISLOCATION = Sentence("a {size} {kind} at the section, on which only {what} does work")
DISLOCATIONS = ("gap", "slip", "slip", "twist", "kink", "kink")
ANY_DISLOCATION = Sentence("a {size} relative movement on which only {what} does work")
BY_INTEGRATION = Sentence(
    "The curvature of a beam is its bending moment divided by its flexural rigidity. Integrating "
    "twice gives the slope and the deflection. The constants of integration follow from the "
    "supports: {conditions}."
)
CONTINUITY = Sentence(
    "The deflection and the slope are also continuous from one stretch to the next."
)
BY_EXTENSIONS = Sentence(
    "The extensions of the members, together with the supports, give the displacements of system "
    "II."
)
BY_SPRINGS = "each spring moves by its force divided by its stiffness"
RIGID_MOTION = Sentence(
    "No member is strained, so each part of the structure moves as a rigid body, and geometry "
    "gives the displacements of system II."
)
BETTI = Sentence(
    "By Betti's theorem, the work of the loads {P_2} of system II on the displacements {d_1} of "
    "system I equals the work of the loads {P_1} of system I on the displacements {d_2} of "
    "system II: {formula}"
)
FIRST_WORK_IS_DISPLACEMENT = Sentence(
    "The only load of system II is the unit load, so the left side is {symbol}. On the right, "
    "each real load multiplies the displacement or the rotation of system II at its own position."
)
FIRST_WORK_IS_ZERO = Sentence(
    "The first work is zero. In the second, {symbol} works through the unit movement, and the "
    "real loads supply the rest."
)
ALSO_FREE_STRAINS = Sentence(
    "The forces of system II also do work on the strains of temperature and misfit, and on any "
    "settlement."
)
SYSTEM_II_FIGURE = Sentence("System II, and its deflected shape")
