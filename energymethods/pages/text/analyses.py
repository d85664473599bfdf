"""The words of the pages of matrices and influence lines."""

from energymethods.report.content.steps import Sentence

# Flexibility and stiffness matrices.
FIND_MATRIX = Sentence("Find the {kind} matrix for {what}.")
APPLY_LOADS = Sentence("Apply {loads}, and no other load.")
FLEXIBILITIES = Sentence(
    "By Castigliano's second theorem, each displacement is the derivative of {U} with respect to "
    "its own load. The coefficients of the loads are the rows of the flexibility matrix {F}."
)
INVERSE_OF_FLEXIBILITY = Sentence("The stiffness matrix is the inverse of the flexibility matrix.")
IMPOSE = Sentence(
    "Impose these displacements: {meanings}. Every other displacement takes the value at which "
    "its joint is in equilibrium."
)
STIFFNESSES = Sentence(
    "By Castigliano's first theorem, each force is the derivative of {U} with respect to its own "
    "displacement. So the stiffness coefficients are the second derivatives of {U}."
)

# Influence lines.
FIND_INFLUENCE_LINE = Sentence("Find the influence line of {what}, by Müller-Breslau's principle.")
INFLUENCE_SYSTEMS = Sentence(
    "System I is the structure under a downward unit force at any point. System II is the same "
    "structure with nothing on it but {action}."
)
MULLER_BRESLAU = Sentence(
    "By Betti's theorem, {what} in system I equals the {direction} displacement of system II at "
    "the point where the unit force stands. So that displacement is the influence line {eta}."
)
INFLUENCE_COORDINATE = Sentence(
    "The position {x} of the force is measured from the first joint of each member."
)
INFLUENCE_FIGURE = Sentence("The shape of system II, which is the influence line")

# Impact.
FIND_IMPACT = Sentence(
    "A weight of {weight} is dropped onto {node} from a height of {height}. Find the greatest "
    "displacement of {node}, {peak}, and the impact factor {n}. First find the displacement "
    "{still} under the weight at rest."
)
DROPPED = Sentence("dropped from a height of {height}")
IMPACT_ASSUMPTIONS = Sentence(
    "The mass of the structure is neglected, and no energy is lost in the impact."
)
BALANCE_OF_ENERGY = Sentence(
    "Let the weight be {W}, and the height of its fall {h}. The stiffness at {node} is "
    "{stiffness}. At the greatest displacement nothing moves, so all the work that the weight "
    "has done is stored as strain energy: {formula}"
)
IMPACT_FACTOR = Sentence(
    "The positive root of this quadratic equation is {peak}, with {formula} Every force and "
    "stress is {n} times its static value too."
)

# Slack bars and gaps.
SLACK = Sentence("{bar} is slack by {size}")
TAUT = Sentence("{bar} carries a {kind} of {size}")
GAP_OPEN = Sentence("the gap at {node} stays open by {size}")
GAP_CLOSED = Sentence("the support at {node} pushes with {size}")
TAKE_THE_CASE = Sentence("Take the case {conditions}.")
WHAT_ACTS = Sentence(
    "Some parts act in one direction only. The state in which none of them acts the wrong way is "
    "this: {findings}. The parts that carry nothing are left out below."
)

# Beam-columns, and the exact buckling equation.
AXIAL_FORCES = Sentence(
    "A first-order analysis gives the axial force {N} in each member, with tension positive."
)
MEAN_AXIAL_FORCE = Sentence("For a member that does not bend, only the mean axial force matters.")
STABILITY_FUNCTIONS = Sentence(
    "The axial force does work as a member bends, so the energy per unit length is {energy}, "
    "where {v} is the deflection from the chord. The shape that makes this energy a minimum "
    "consists of sines and cosines{tension}. For a member of length {L}, a unit rotation of one "
    "end then needs the moment {near} at that end and {far} at the other. The stability "
    "functions {s} and {c} depend on {angle}."
)
IN_TENSION = ", or of hyperbolic functions if the member is in tension"
FIXED_END_MOMENTS = Sentence(
    "With both ends fixed, the loads on a member cause the fixed-end moments {M}."
)
SECOND_ORDER_ENERGY = Sentence(
    "The unknowns are {unknowns}. The total potential energy {Pi} is the energy {U} of each "
    "part, plus the work of the axial force in any member that turns, minus the work of the "
    "loads. Constant terms are left out."
)
SECOND_ORDER_MINIMUM = Sentence(
    "Below the critical load, {Pi} is a minimum, so its derivative with respect to each unknown "
    "is zero."
)
BETWEEN_THE_JOINTS = Sentence(
    "The end moments {M} give the deflection {w} from the chord of each member, where {x} is "
    "measured from its first joint. The bending moment is the first-order moment plus the axial "
    "force times {w}."
)
SUBSTITUTE = Sentence("Substitute these values to find {what}.")
BELOW_BUCKLING = Sentence("This holds below the critical load, which requires {conditions}.")
FIND_CRITICAL_LOAD = Sentence("Find the exact critical load.")
AT_BUCKLING = Sentence(
    "Let the structure buckle when its loads, and so these forces, are multiplied by {factor}."
)
MEASURE_OF_LOAD = Sentence(
    "At buckling, the axial force is {factor} times as large. Express {factor} by the value of "
    "{variable} for {member}."
)
BUCKLES_BETWEEN_ENDS = Sentence("No joint can move, so a member buckles between its ends.")
NEUTRAL_EQUILIBRIUM = Sentence(
    "The buckled shape is described by {unknowns}. The structure can buckle only if the "
    "determinant {D} of its stiffness matrix is zero."
)
SOLVE_FOR = Sentence("Set the determinant to zero, and solve for {variable}.")
CLAMPED_BUCKLING = Sentence(
    "Between fixed ends, a member buckles when its stability functions become infinite."
)
LOWEST_ROOT = Sentence(
    "Set the determinant to zero, and clear the fractions. The lowest positive root gives the "
    "critical load."
)
ROOTS_DEPEND = Sentence(
    "At buckling, the function {F} equals {right}. The roots of this equation depend on the "
    "ratios of the symbols."
)
