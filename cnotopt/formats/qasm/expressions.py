"""Angle expressions: compiled from trees, evaluated, and written.

They are kept in postfix order, so that no length or depth of brackets can overflow the stack.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from lark import Tree

from cnotopt.circuit.angle import Angle
from cnotopt.formats.grammar import Node, integer_of, word_of
from cnotopt.formats.qasm import arithmetic
from cnotopt.formats.qasm.arithmetic import ZERO, Number
from cnotopt.formats.source import Source, Word, suggestion


class _Operator(NamedTuple):
    function: Callable[..., Number]
    arity: int


Expression: TypeAlias = tuple[Number | _Operator | int, ...]  # an int is a parameter's position

_OPERATORS = {
    "add": _Operator(arithmetic.add, 2),
    "subtract": _Operator(arithmetic.subtract, 2),
    "multiply": _Operator(arithmetic.multiply, 2),
    "divide": _Operator(arithmetic.divide, 2),
    "power": _Operator(arithmetic.power, 2),
    "negate": _Operator(arithmetic.negate, 1),
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "ln": math.log,
    **{
        name: getattr(math, name)
        for name in ("sin", "cos", "tan", "exp", "sqrt", "asin", "acos", "atan")
    },
}


def compile_expression(source: Source, tree: Node, parameters: dict[str, int]) -> Expression:
    """The postfix form of an expression that may name these parameters."""
    terms, waiting = [], [tree]
    while waiting:
        node = waiting.pop()
        terms.append(_term(source, node, parameters))
        waiting += [child for child in node.children if isinstance(child, Tree)]
    return tuple(reversed(terms))


def evaluate(expression: Expression, parameters: Sequence[Number]) -> Number:
    """An expression's value. Bad arithmetic raises ArithmeticError or ValueError."""
    stack: list[Number] = []
    for term in expression:
        if isinstance(term, _Operator):
            stack[-term.arity :] = [term.function(*stack[-term.arity :])]
        else:
            stack.append(parameters[term] if isinstance(term, int) else term)
    return stack[0]


def angle_text(angle: Angle) -> str:
    """An expression that reads back as exactly this angle."""
    if not angle.radians:
        return multiple_text(angle.pi, "pi")
    real = repr(angle.radians)
    real = real if "." in real else real.replace("e", ".0e")  # the standard demands a point
    if not angle.pi:
        return real
    return multiple_text(angle.pi, "pi") + ("+" if angle.radians > 0 else "") + real


def multiple_text(factor: Fraction, symbol: str) -> str:
    """A multiple of a symbol, such as -3*pi/4."""
    top = {0: "0", 1: symbol, -1: f"-{symbol}"}.get(factor.numerator)
    top = top or f"{factor.numerator}*{symbol}"
    return top if factor.denominator == 1 else f"{top}/{factor.denominator}"


def _term(source: Source, node: Node, parameters: dict[str, int]) -> Number | _Operator | int:
    match node.data:
        case "real":
            return Number(ZERO, float(node.children[0]))
        case "integer":
            return Number(ZERO, Fraction(integer_of(source, node.children[0])))
        case "symbol":
            return _symbol(source, word_of(node.children[0]), parameters)
        case "function":
            return _function(source, word_of(node.children[0]))
    return _OPERATORS[node.data]


def _symbol(source: Source, name: Word, parameters: dict[str, int]) -> Number | int:
    if name.text == "pi":
        return Number(Fraction(1), ZERO)
    if name.text not in parameters:
        advice = suggestion(name, ["pi", *parameters], "Put a number in its place.")
        raise source.error(name, f"{name} is not a number or a parameter. {advice}")
    return parameters[name.text]


def _function(source: Source, name: Word) -> _Operator:
    if name.text not in _FUNCTIONS:
        advice = suggestion(name, _FUNCTIONS, f"Use one of {', '.join(_FUNCTIONS)}.")
        raise source.error(name, f"unknown function {name}. {advice}")
    return _Operator(partial(_apply, _FUNCTIONS[name.text]), 1)


def _apply(function: Callable[[float], float], value: Number) -> Number:
    return Number(ZERO, function(float(value)))
