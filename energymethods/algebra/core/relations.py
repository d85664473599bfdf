"""Applies the relations between generators, such as r^2 = a^2 + h^2 and sin^2 + cos^2 = 1.

Under these relations one value can be written in several ways, which are called its spellings. No
spelling is always the shortest. The one with no root in its denominator is unique, so it exposes
hidden common factors, but it can be by far the longest. So several are tried before an answer is
written.
"""

from __future__ import annotations

from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, horner
from energymethods.algebra.core.lowest_terms import in_lowest_terms
from energymethods.algebra.core.polynomials import Polynomial, split

_SMALL = 600  # terms: past this, searching among spellings costs more than it gains


class Rule(NamedTuple):
    """generator ** degree = value."""

    generator: int
    degree: int
    value: Exact


def rules_for(value: Exact) -> list[Rule]:
    """Return the relations that bear on a value, latest generator first."""
    field = value.field
    used = set(value.generators())
    rules = []
    for index in reversed(field.functions):
        kind, _, argument, degree, _ = field.generators[index]
        if index in used and kind == "root":
            rules.append(Rule(index, degree, argument))
        elif index in used and kind == "sin":
            rules.append(Rule(index, 2, 1 - field.function("cos", argument) ** 2))
        else:
            continue
        used.update(rules[-1].value.generators())
    return rules


def _rewritten(value: Exact, polynomial: Polynomial, rule: Rule) -> Exact:
    """Return a polynomial with each power of a generator lowered below the degree of its rule."""
    field = value.field
    parts = [field.polynomial(part) for part in split(polynomial, rule.generator)]
    lower = [horner(parts[start :: rule.degree], rule.value) for start in range(rule.degree)]
    return horner(lower, field.gen(rule.generator))


def applied(value: Exact, rules: list[Rule]) -> Exact:
    """Lower every power that a rule covers, above and below the line."""
    for rule in rules:
        top, bottom = value.parts()
        if max(top.degrees()[rule.generator], bottom.degrees()[rule.generator]) >= rule.degree:
            # A lone root below the line goes above it, or it would hide the other factors there.
            lone = int(bottom.term_content().degrees()[rule.generator])
            if lone < bottom.degrees()[rule.generator] >= rule.degree:
                partner = value.field.ring.gen(rule.generator) ** (-lone % rule.degree)
                top, bottom = top * partner, bottom * partner
            value = _rewritten(value, top, rule) / _rewritten(value, bottom, rule)
    return value


def reduced(value: Exact) -> Exact:
    """Lower the powers of roots and sines, and cancel what they hide."""
    return in_lowest_terms(applied(value, rules_for(value))) if value.field.functions else value


def rationalised(value: Exact, rules: list[Rule]) -> Exact:
    """Clear roots from the denominator, as far as the result stays small."""
    field = value.field
    for rule in rules:
        parts = [field.polynomial(part) for part in split(value.parts()[1], rule.generator)]
        if len(parts) < 2 or len(value) > _SMALL:
            continue
        generator = field.gen(rule.generator)
        if not any(parts[:-1]):
            partner = generator ** (rule.degree + 1 - len(parts))
        elif rule.degree == 2 and len(parts) == 2:
            partner = parts[0] - parts[1] * generator
        else:
            continue
        # The product vanishes too if the partner is zero on another branch of the root.
        bottom = applied(value.denominator() * partner, rules)
        if not bottom.is_zero():
            value = applied(applied(value.numerator() * partner, rules) / bottom, rules)
    return value


def _reversed_rules(rule: Rule) -> list[Rule]:
    """Read a relation backwards: from r^2 = a^2 + h^2, make a^2 = r^2 - h^2 and h^2 = r^2 - a^2."""
    field = rule.value.field
    found = []
    relation = (field.gen(rule.generator) ** rule.degree - rule.value).numerator()
    for index in rule.value.generators():
        rest, *between, lead = relation.coefficients(index)
        if not any(between) and len(lead) == 2:
            found.append(Rule(index, len(between) + 1, -rest / lead))
    return found


def spellings(value: Exact) -> list[Exact]:
    """Return some different spellings of a value, the most conventional first."""
    rules = rules_for(value) if value.field.functions else []
    if not rules:
        return [value]
    lowered = applied(value, rules)
    canonical = rationalised(lowered, rules)
    found = [canonical, lowered]
    if len(value) <= _SMALL and lowered:
        found += [value, rationalised(canonical.inverse(), rules).inverse()]
        choices = [_reversed_rules(rule) for rule in rules]
        for start in (value, canonical) if len(canonical) <= _SMALL else (value,):
            for pick in range(min(3, max(map(len, choices)))):
                backwards = [options[pick % len(options)] for options in choices if options]
                constants = [rule for rule in rules if not rule.value.generators()]
                found.append(applied(start, backwards[:3] + constants))
    return list({spelling.key(): spelling for spelling in found}.values())


def simplest(value: Exact) -> Exact:
    """Return the spelling with the fewest terms among those with lowered powers of roots."""
    value = in_lowest_terms(value)
    rules = rules_for(value) if value.field.functions else []
    if not rules:
        return value
    roots = [rule for rule in rules if value.field.generators[rule.generator].kind == "root"]
    return min((applied(spelling, roots) for spelling in spellings(value)), key=len)
