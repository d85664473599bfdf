"""The words of the pages of functionals: Ritz, Galerkin, eigenvalues, variation and weak forms."""

from energymethods.report.content.steps import Sentence

# What every such page states.
GIVEN_FUNCTIONAL = Sentence("Consider the functional {formula}")
GIVEN_WEAK_FORM = Sentence("Consider the weak form {formula}")
GIVEN_EQUATIONS = Sentence("Consider {equations}, for {ranges}.")
RANGE = Sentence("{x} from {low} to {high}")

ONE_ESSENTIAL = Sentence("The essential boundary condition is {conditions}.")
ESSENTIAL = Sentence("The essential boundary conditions are {conditions}.")
FINITE_ONLY_IF = Sentence("The energy is finite only if {conditions}.")
MINIMUM_IF = Sentence("The stationary point is a minimum if {conditions}.")
FIELD_MEANINGS = {
    "u": Sentence("{letter} is the displacement along the member"),
    "v": Sentence("{letter} is the deflection at right angles to the member, positive {side}"),
    "w": Sentence("{letter} is the displacement along the member's local z axis"),
    "varphi": Sentence("{letter} is the rotation of the cross-section"),
    "psi": Sentence("{letter} is the angle of twist"),
    "n": Sentence("{letter} is the axial force, apart from that of the loads"),
    "m": Sentence("{letter} is the bending moment, apart from that of the loads"),
}
HERE = Sentence("Here {meanings}.")
COORDINATE = Sentence("The coordinate {x} runs from {starts}.")
A_REDUNDANT = Sentence("{symbol} is a redundant force")
RIGID_ROTATION = Sentence("{symbol} is the rotation of the rigid member {member}")
RIGID_SHIFT = Sentence("{symbol} is the displacement of the first end of {member}")
OF_A_JOINT = Sentence("{symbol} is the {kind} of {node}")
FROM_NODE = Sentence("{node} along {members}")
FIRST_JOINT = "the first joint of each member"
ENERGY_NAMES = {"Pi": "the total potential energy", "Pistar": "the total complementary energy"}
FUNCTIONAL = "the functional"

# Trial functions.
POTENTIAL_FORMULA = Sentence(
    "The total potential energy is the strain energy minus the work {W} of the loads, which is "
    "each load times its displacement: {formula}"
)
IN_GENERAL = Sentence("In general, {formula}")
FOUNDATION_MODULUS = Sentence("{k} is the modulus of the foundation")
SPRING_MOVEMENT = Sentence("{e} is the movement of a spring of stiffness {k}")
COMPRESSION = Sentence("{N} is the compressive force under the given loads")
MASS_PER_LENGTH = Sentence("{m} is the mass per unit length")
POINT_MASS = Sentence("{M} is a point mass")
MOVEMENT_OF_MASS = Sentence("{d} is the displacement of a mass")
VARIATIONS_VANISH = Sentence("The essential boundary conditions give {variations}.")
TRIAL_FUNCTIONS = Sentence("Assume a shape with the unknown {coefficients}.")
NOT_YET_ADMISSIBLE = Sentence("This shape does not yet meet all the essential boundary conditions.")
ADMISSIBLE = Sentence("This shape meets the essential boundary conditions.")
DERIVATIVES = Sentence("Differentiating gives:")
IMPOSE = Sentence(
    "The essential boundary conditions give some coefficients in terms of the others."
)
INTEGRATE = Sentence("Substitute the {kind} functions into {name} {Pi}, and integrate{how}.")
ORTHOGONAL = Sentence(
    "The trial functions are orthogonal, so the products of different ones integrate to zero."
)
BY_GAUSS = ". Gauss quadrature is used where it was asked for"
TRIAL_FIGURE = Sentence("The assumed shape of {field}, term by term")
RESULT_FIGURE = Sentence("The approximation to {field}")
WITH_EXACT_FIGURE = Sentence("The approximation to {field}, and the exact curve (dashed)")
THROUGH_THE_MIDDLE = ", along the centre line"

# The methods of Ritz and Galerkin.
APPROXIMATE = Sentence("Find an approximation to {fields} by {method}.")
STATIONARY = Sentence(
    "The best coefficients make {Pi} stationary, so its derivative with respect to each is zero."
)
WITH_COEFFICIENTS = Sentence("Substitute the coefficients into the assumed shape.")
COMPARED = Sentence(
    "This gives {approximate}. The exact value is {exact}, so the approximation is {percent}% "
    "too {side} there."
)
COMPARED_IN_SYMBOLS = Sentence("This gives {approximate}, and the exact value is {exact}.")
EXACT_THERE = Sentence("This gives {approximate}, which is the exact value at that point.")
NO_CLOSED_ROOTS = Sentence(
    "Each of these derivatives must be zero. The equations have no closed-form solution."
)
SEVERAL_ROOTS = Sentence(
    "The equations are nonlinear. Of their solutions, take the one with the lowest {Pi}{search}."
)
BY_SEARCH = " that a numerical search finds"
MULTIPLIERS = Sentence(
    "Add each boundary condition that the shape does not meet to {Pi}, times a Lagrange "
    "multiplier, to give {whole}. The multipliers are {multipliers}. Each is the reaction that "
    "enforces its condition."
)
STATIONARY_WITH_MULTIPLIERS = Sentence(
    "The derivative of {whole} with respect to each coefficient and each multiplier is zero."
)
WEIGHTED_RESIDUALS = Sentence(
    "Use each trial function in turn as the weighting function. The weak form must be zero for "
    "each."
)

# Eigenvalues.
FIND_BUCKLING = Sentence("Estimate the critical load by the Rayleigh-Ritz method.")
FIND_FREQUENCIES = Sentence("Estimate the natural frequencies by the Rayleigh-Ritz method.")
FIND_FREQUENCY = Sentence("Estimate the fundamental frequency by Rayleigh's method.")
FIND_EIGENVALUES = Sentence("Estimate the eigenvalues of {parameter} by the Rayleigh-Ritz method.")
BUCKLING_ENERGIES = Sentence(
    "Let the structure buckle when its loads are multiplied by {value}. As it bends, it stores "
    "the strain energy {U}, and the axial forces do the work {work}."
)
VIBRATION_ENERGIES = Sentence(
    "Let the structure vibrate in this shape, at the circular frequency {omega}. Its greatest "
    "strain energy is {U}{preload}, and its greatest kinetic energy is {work}."
)
LESS_AXIAL_WORK = ", with the work of the axial forces subtracted"
OTHER_ENERGIES = Sentence("Write the functional as {whole}, and substitute the assumed shape.")
RAYLEIGH = Sentence("Equating {U} and {work} gives Rayleigh's quotient.")
MODE_IS_STATIONARY = Sentence(
    "A mode makes {whole} stationary, so the derivative with respect to each coefficient is zero."
)
DETERMINANT = Sentence(
    "These equations have a solution other than zero only if their determinant is zero:"
)
NAMED_DETERMINANT = Sentence(
    "These equations have a solution other than zero only if their determinant {D} is zero."
)
ROOTS = Sentence("The positive roots of this equation are:")
LOWEST_ROOT = "(lowest positive root)"
NO_SHORT_ROOT = Sentence(
    "The roots depend on the ratios of the symbols, and have no short closed form."
)
UPPER_BOUND = Sentence(
    "An assumed shape can only stiffen the structure, so the estimate is an upper bound."
)
NOT_A_BOUND = Sentence("The estimate may lie on either side of the exact value.")
RIGID_MOTIONS = Sentence("Motions that store no energy are left out.")
HOLDS_WHILE = Sentence("The result holds as long as {conditions}.")
IS_EXACT = Sentence("Here it equals the exact value.")
TOO_HIGH = Sentence("The exact value is {exact}, so the estimate is {percent}% too high.")
CRITICAL_LOAD = Sentence("Multiplying the given load by {factor} gives the critical load {load}.")
CRITICAL_FACTOR = Sentence("The structure buckles when its loads are multiplied by {factor}.")
IN_CYCLES = Sentence("Dividing by 2π gives the frequency {f}, in cycles per unit time.")

# Bounds, series and elements.
FIND_BOUNDS = Sentence("Find a lower and an upper bound on the strain energy, by the Ritz method.")
BOUNDS = Sentence(
    "The exact {first} energy is minus the strain energy, and the exact {second} energy equals "
    "the strain energy. Each approximation lies above the exact minimum. So they give the lower "
    "bound {low} and the upper bound {high}."
)
FIND_SERIES = Sentence("Find the general term of the sine series for {field}.")
ONE_TERM = Sentence(
    "Number the terms of the series by {n}. Each term meets the essential boundary conditions. "
    "The terms are orthogonal, so the coefficient {c} of each can be found alone."
)
FIND_ELEMENT = Sentence("Find the stiffness matrix and the consistent loads of one element.")
ELEMENT_MATRICES = Sentence(
    "The linear terms of {Pi} give the consistent loads {f}, and its second derivatives give the "
    "stiffness matrix {K}."
)

# The calculus of variations.
FIND_EQUATIONS = Sentence(
    "Find the differential equations and the boundary conditions that make the functional "
    "stationary."
)
FIND_EXACT = Sentence("Find {fields} so that the functional is stationary.")
THE_FUNCTIONAL = Sentence("Write down {name} {Pi}.")
FIRST_VARIATION = Sentence(
    "Change {fields} by {variations}. To first order, {Pi} changes by its first variation "
    "{first}. This must be zero for every variation that the essential boundary conditions allow."
)
BY_PARTS = Sentence(
    "Integrate by parts until no derivative of a variation is left under an integral."
)
EULER_LAGRANGE = Sentence(
    "Inside the domain each variation is arbitrary, so its coefficient must be zero."
)
NATURAL = Sentence(
    "Every variation on the boundary that is not prescribed is arbitrary, so its coefficient "
    "must be zero."
)
JUMPS = Sentence(
    "The variations are continuous at the inner points, so their coefficients from the two sides "
    "must add up to zero."
)
FIRST_INTEGRALS = Sentence(
    "If the integrand does not contain a function itself, its equation can be integrated once. "
    "The same holds if the integrand does not contain the independent variable, by Beltrami's "
    "identity. Each constant of integration is named {C}."
)
GOVERNED_BY = Sentence(
    "Together with any essential boundary conditions, these equations govern the problem:"
)
WHERE = Sentence("where {region}")
GENERAL_SOLUTION = Sentence(
    "Integrate the differential equations on each interval. The constants of integration are "
    "{constants}."
)
CONSTANTS = Sentence(
    "The boundary conditions, and continuity between the intervals, give the constants."
)
AT_SINGULAR_END = Sentence("for a finite value at the end")
AT_INFINITY = Sentence("for the solution to decay")
EXACT_SOLUTION = Sentence("Substitute the constants into the general solution.")
FIND_EXTREMAL = Sentence(
    "Find the curve that makes the functional stationary, and the value of the functional on "
    "that curve."
)
STRAIGHT_LINE = Sentence(
    "A straight line satisfies the equation, and the end conditions determine it."
)
VALUE_ON_CURVE = Sentence("On this curve, the functional has the value {value}.")
OTHER_CURVE = Sentence("Another curve meets the end conditions too, and has the value {value}.")
QUADRATURE = Sentence(
    "The integrand does not contain {missing}, so the equation can be integrated once, to "
    "{conserved}. Write the slope as {slope}. That gives {first}, and one more integration gives "
    "{second}, with the constant {shift}."
)
END_CONDITIONS = Sentence(
    "The end conditions give the constants, and the values {ends} of {angle} at the two ends."
)

# Weak forms.
FIND_WEAK_FORM = Sentence(
    "Find the weak form of the equations, and their functional if they have one."
)
WEIGHT = Sentence(
    "Multiply {equations} by the weighting function {tests}, and integrate. The weighted "
    "residual {R} must be zero for every weighting function."
)
SHARE_DERIVATIVES = Sentence(
    "Integrate by parts, until the solution and the weighting function have derivatives of the "
    "same order."
)
WEIGHT_VANISHES = Sentence("Where the solution is prescribed, the weighting function is zero.")
NATURAL_TERMS = Sentence(
    "The natural boundary conditions give the boundary terms that remain: {conditions}."
)
WEAK_FORM = Sentence("For every weighting function that is zero where the solution is prescribed:")
NO_FUNCTIONAL = Sentence(
    "The weak form is not symmetric in the solution and the weighting function, so it has no "
    "functional."
)
HAS_FUNCTIONAL = Sentence(
    "The weak form is symmetric in the solution and the weighting function, so it is the first "
    "variation of a functional {Pi}."
)
