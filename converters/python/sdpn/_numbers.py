"""Exact numbers to and from text, by way of Decimal, since Python limits the digits of int() and str()."""

import sys
from decimal import Decimal
from fractions import Fraction

Number = int | Fraction | Decimal | float | str


def integer_of(text: str) -> int:
    return int(Decimal(text))


def fraction_of(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(integer_of(numerator), integer_of(denominator or "1"))


def estimate_of(number: Decimal | int) -> float | Decimal:
    """A float, unless that would overflow, or lose digits near 0."""
    exact = Decimal(number)
    return (
        float(exact) if exact == 0 or sys.float_info.min <= abs(float(exact)) <= sys.float_info.max else exact
    )


def text_of(number: Number) -> str:
    """A float means the decimal that Python prints for it, so 0.1 is 1/10."""
    if isinstance(number, Fraction):
        return f"{text_of(number.numerator)}/{text_of(number.denominator)}"
    return str(Decimal(number) if isinstance(number, int) else number)
