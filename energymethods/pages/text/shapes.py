"""The words of the methods that work with displacements."""

from energymethods.report.content.steps import Sentence

# The unknowns, and the strains that follow from them.
UNKNOWNS = Sentence("The unknown displacements are {meanings}.")
ONE_UNKNOWN = Sentence("The only unknown displacement is {meanings}.")
NO_UNKNOWNS = Sentence(
    "The supports prevent every joint from moving, so there is no unknown displacement."
)
MEANING = Sentence("{symbol}, {what}, positive {direction}")
LEANING = Sentence("{symbol}, the movement of {node} about or along a sloping axis")
OF_RELEASED_END = Sentence("{what} at the released end of {member}")
NO_STRETCH = Sentence(
    "Because the members do not stretch, every other displacement of a joint is zero or follows "
    "from these."
)
CHOSEN = Sentence(
    "Every other displacement is given the value at which its joint is in equilibrium."
)
CONDENSED = Sentence(
    "A pinned or free end needs no unknown of its own, because its movement follows from the "
    "loads applied at that end."
)
RELEASE = Sentence(
    "To find {what}, also allow {movement}. Its size is {Delta}, and it is set to zero at the end."
)
RELEASE_IN_RIGID_MEMBERS = Sentence(
    "Where rigid members would lock this movement, they share it as if they had the same very "
    "large rigidity."
)
UNKNOWNS_FIGURE = Sentence("The unknown displacements")
UNIT_SHAPE_FIGURE = Sentence("The shape for {unit}")
FUNCTIONS = Sentence(
    "Between its ends, each member takes the exact shape that fits the displacements of its "
    "ends{loads}."
)
AND_LOADS = ", and its own loads"
CUBIC = Sentence(
    "A uniform beam of length {L}, with the deflections {v_1} and {v_2} and the rotations "
    "{theta_1} and {theta_2} at its ends, bends into the cubic {formula}"
)
FIXED_END_SHAPE = Sentence(
    "Add the deflection under its own loads with both ends fixed. For a uniform load {q}, that "
    "is {formula}."
)
ELIMINATE = Sentence(
    "A pinned or free end has no unknown. Find its rotation, and the deflection of a free end, "
    "from the moment and the force applied there. At an unloaded end, that moment and that force "
    "are zero."
)
LOCAL_LETTERS = {
    "u": Sentence("{letter} is the displacement along a member"),
    "v": Sentence("{letter} is the deflection at right angles to a member, positive {side}"),
    "w": Sentence("{letter} is the displacement along the local z axis"),
    "psi": Sentence("{letter} is the angle of twist"),
    "varphi": Sentence("{letter} is the rotation of the cross-section"),
    "n": Sentence("{letter} is the part of the axial force that the foundation causes"),
    "m": Sentence("{letter} is the part of the bending moment that the foundation causes"),
}
UPWARDS = "upwards"
TO_THE_LEFT_OF_MEMBER = "to the left when looking along the member in the direction of x"
HERE = Sentence("Here {meanings}.")
COORDINATE = Sentence("{x} is measured from {starts}")
FIRST_JOINT = "the first joint of each member"
INTEGRATE_MEMBER = Sentence("Integrate twice along {member}:")
VALUE_AT = Sentence("the {what} at {node} is {size}")
STRAINS = Sentence("The displacements give {strains}.")
STRAIN_NAMES = (
    "axial strain",
    "shear strain",
    "shear strain",
    "rate of twist",
    "curvature",
    "curvature",
    "movement against the foundation",
    "movement against the foundation",
)
THE_STRAIN = Sentence("the {name} {letter}")
EXTENSION = Sentence("the extension {letter} of each {parts}")
BAR_EXTENSIONS = Sentence(
    "The extension of a bar is the difference between the displacements of its ends, resolved "
    "along the bar."
)
LAW_SPRING_EXTENSIONS = Sentence(
    "The extension of a nonlinear spring is the displacement of its first node relative to its "
    "second."
)
LESS_FREE_STRAINS = Sentence(
    "Any strain from temperature or misfit is subtracted, because it causes no stress."
)

# The energies.
STRAIN_ENERGY = Sentence("The strain energy is {formula}")
SPRING_STIFFNESS = Sentence("{k} is the stiffness of a spring")
FOUNDATION_MODULUS = Sentence("{k} is the modulus of the foundation")
LOAD_WORK = Sentence(
    "The work of the loads, {W}, is the sum of each load times the displacement that it acts "
    "through."
)
GENERALISED_FORCE = Sentence(
    "The coefficient of each unknown in {W} is the load that corresponds to that unknown."
)
FIRST_THEOREM = Sentence(
    "By Castigliano's first theorem, the derivative of {U} with respect to each unknown "
    "displacement equals the corresponding load."
)
FIRST_THEOREM_AT_RELEASE = Sentence(
    "The theorem holds for {Delta} too, on which {symbol} acts together with the loads."
)
HOWEVER_LARGE = Sentence("This holds however large the displacements are.")
POTENTIAL_ENERGY = Sentence(
    "The total potential energy {Pi} is the strain energy minus the work of the loads."
)
STATIONARY = Sentence(
    "Of all the displacements that the supports allow, the real ones make {Pi} a minimum. So the "
    "derivative of {Pi} with respect to each unknown is zero."
)
STATIONARY_LARGE = Sentence(
    "In equilibrium, the derivative of {Pi} with respect to each unknown is zero."
)
POTENTIAL_AT_RELEASE = Sentence(
    "A change of {Delta} changes {Pi} by the work that {symbol} does on it."
)
AREA_UNDER_LAW = Sentence(
    "The strain energy {U} per unit length is the area under the material law, up to the strain. "
    "It is summed over the structure."
)
SUBSTITUTE = Sentence("Substitute the displacements to find {what}.")
BY_HOOKES_LAW = Sentence("By Hooke's law, the displacements give {what}.")

# The unit displacement method.
REAL_FORCES = Sentence("Multiplying each strain by its rigidity gives {forces}.")
FORCES_BY_LAW = Sentence("The material law gives {forces} from the strains.")
VIRTUAL_DISPLACEMENTS = Sentence(
    "Give each unknown in turn a unit virtual value, with the others held at zero."
)
ONE_VIRTUAL_DISPLACEMENT = Sentence("Give the unknown a unit virtual value.")
VIRTUAL_STRAINS = Sentence("For {unit}, this causes {strains}.")
VIRTUAL_WORK = Sentence(
    "By the principle of virtual work, the work of the real internal forces on the virtual "
    "strains equals the work {virtual} of the loads on the virtual displacement: {formula} For a "
    "unit value of an unknown, {virtual} is the coefficient of that unknown in {W}."
)
FOR_UNIT = Sentence("For {unit}:")
VIRTUAL_WORK_AT_RELEASE = Sentence(
    "On a unit value of {Delta}, {symbol} does work as well, and makes up the difference between "
    "the two works."
)
MECHANISM = Sentence(
    "The structure is statically determinate, so releasing one force leaves a mechanism. Give it "
    "{movement}. No member is strained, so each part moves as a rigid body."
)
MECHANISM_WORK = Sentence(
    "With no strain there is no internal work. So the work of {symbol} and the work of the loads "
    "add up to zero."
)
MECHANISM_FIGURE = Sentence("The virtual displacement")

# The direct stiffness method.
FREEDOMS = Sentence(
    "The displacements of the joints are {symbols}, with {letters}. The supports{rigid} leave "
    "{free} free."
)
NONE_OF_THEM = "none of them"
AND_RIGID_MEMBERS = ", and the members that do not stretch,"
JOINT_LETTERS = {
    "u": Sentence("{letter} to the right"),
    "v": Sentence("{letter} upwards"),
    "w": Sentence("{letter} along z"),
    "theta": Sentence("the rotation {letter}"),
    "d": Sentence("{letter} along a sloping axis"),
}
ELEMENT_MATRICES = Sentence(
    "The stiffness matrix of a member gives its end forces in terms of its end displacements. "
    "Each row is labelled with its displacement, and the columns are in the same order."
)
BAR_MATRIX = Sentence(
    "For a bar of length {L}, whose direction has the cosine {c} and the sine {s}, the matrix is "
    "{formula}"
)
BEAM_MATRIX = Sentence(
    "For a uniform beam of length {L}, with the deflection and the rotation at each end, the "
    "matrix is {formula}"
)
AXIAL_STIFFNESS = Sentence("Along its axis, the member has the stiffness {stiffness}.")
OTHER_MATRIX = Sentence(
    "The entries are the second derivatives of the member's strain energy with respect to the "
    "end displacements."
)
MEMBER = Sentence("For {member}, {figures}:")
WITHOUT_ZERO_ROWS = Sentence("Rows and columns that hold only zeros are left out.")
ROTATED = Sentence(
    "The matrix of a member whose direction has the cosine {c} and the sine {s} is turned into "
    "the directions of the joints' displacements."
)
FIXED_END_LOADS = Sentence(
    "The loads on a member are replaced by equivalent loads {f} on its joints, which are its "
    "fixed-end forces reversed."
)
UNIFORM_FIXED_END = Sentence(
    "A uniform load {q} on a beam of length {L} gives the force {force} and the moment {moment} "
    "at each end."
)
POINT_FIXED_END = Sentence(
    "A point load {P} at the distances {a} and {b} from the ends of a beam of length {L} gives "
    "the end moments {near} and {far}."
)
ASSEMBLY = Sentence(
    "Add the entries of each member's matrix into the rows and columns of the same "
    "displacements, to give the stiffness matrix {K}{springs}. Add up the loads on the joints in "
    "the same way, to give {f}."
)
AND_SPRINGS = ", and add the stiffness of each spring too"
FREE_ROWS_ONLY = Sentence("Only the rows and columns of the free displacements are written.")
BY_ENTRIES = Sentence(
    "A matrix that is too large to print is given by its entries on and above the diagonal, "
    "without those that are zero."
)
STRIKE_OUT = Sentence(
    "The supports{rigid} prescribe {held}, so only the rows and columns of the other "
    "displacements are needed{moved}."
)
MOVE_TO_THE_RIGHT = ". The terms of the prescribed displacements move to the right-hand side"
END_FORCES = Sentence(
    "The forces at the ends of a member are its stiffness matrix times its end displacements, "
    "minus its equivalent loads. They give {what}."
)
SOLVE = Sentence("The stiffness matrix times the displacements equals the loads.")
TIES = Sentence(
    "Some displacements are tied together by {parts}. Each tie adds a row and a column, with one "
    "of the Lagrange multipliers {multipliers}."
)
HOLDING_FORCES = Sentence(
    "The rows that were struck out are the equations of equilibrium at the supports. They give "
    "{meanings}."
)
FORCE_IN = Sentence("{symbol}, the {kind} in {part}")
FROM_END_DISPLACEMENTS = Sentence("Substitute these values to find {what}.")

# Trusses with large displacements.
KINEMATICS = {
    "exact": Sentence(
        "The extension {e} of a bar is the new distance between its ends, minus its original "
        "length."
    ),
    "moderate": Sentence(
        "The extension {e} of a bar is the relative displacement of its ends along the bar, plus "
        "the "
        "square of their relative displacement across the bar divided by twice its length."
    ),
    "shallow": Sentence(
        "The truss is shallow, so the length of a bar is taken as its horizontal projection, and "
        "its "
        "extension {e} is written to second order in the displacements."
    ),
}
LARGE_STRAIN_ENERGY = Sentence(
    "The strain of a bar is its extension divided by its original length. The strain energy {U} "
    "is summed over the bars."
)
PATH_PARAMETER = Sentence("The load path is described in terms of {parameter}.")
RELATE = Sentence(
    "Find the relation between the load {load} and {what}, {symbol}, by {method}. The "
    "displacements may be large, and the loads keep their directions."
)
PEAK_ONLY_IF = Sentence("The load has a maximum only if {condition}.")
SNAP_THROUGH = Sentence(
    "The truss snaps through at a limit point, where the derivative of the load with respect to "
    "{parameter} is zero."
)
STABILITY = Sentence(
    "The equilibrium is stable where the second derivatives of the potential energy are positive "
    "definite, which requires {conditions}."
)
LARGE_FORCES = Sentence("The force {N} in each bar follows from its extension.")
LARGE_VIRTUAL = Sentence(
    "A virtual displacement is a small movement of one joint from the deformed shape. A unit "
    "value of each causes the virtual extensions {e}."
)
LARGE_VIRTUAL_WORK = Sentence(
    "By the principle of virtual work, on each virtual displacement the work of the bar forces "
    "equals the work of the loads."
)
OTHER_UNKNOWNS = Sentence("The other displacements of the joints are {unknowns}.")
