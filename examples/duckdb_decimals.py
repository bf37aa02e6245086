"""DuckDB's DECIMAL(p, s): its casts, and its arithmetic where the result keeps the operands' type.

floatfuzz run examples/duckdb_decimals.py --op parse --format numeric10.4
"""

import struct
from decimal import Decimal

import duckdb

from floatfuzz import Target

target = Target(
    "duckdb", version=duckdb.__version__, promise="the DuckDB documentation: DECIMAL is an exact type"
)
FORMATS = ("numeric4.1", "numeric10.4", "numeric18.3", "numeric38.10", "any-numeric")
database = duckdb.connect(config={"threads": 1})


def sql_type(fmt):
    return f"DECIMAL({fmt.digits}, {fmt.places})"


def literal(fmt, bits):
    """The bits are the scaled integer in two's complement."""
    count = bits - 2 * (bits & fmt.sign_bit)
    return f"'{Decimal(f'{count}E-{fmt.places}'):f}'::{sql_type(fmt)}"


def select(expression, *parameters):
    """floatfuzz takes an OverflowError as the right answer where the result does not fit."""
    try:
        return database.execute(f"SELECT {expression}", parameters).fetchone()[0]
    except (duckdb.ConversionException, duckdb.OutOfRangeException) as error:
        raise OverflowError(str(error).splitlines()[0]) from None


def select_as(fmt, expression, *parameters):
    value = select(f"CAST({expression} AS {sql_type(fmt)})", *parameters)
    numerator, denominator = value.as_integer_ratio()
    return numerator * fmt.scale // denominator % (1 << fmt.bits)


@target.implements("parse", format=FORMATS, rounding="nearest-away")
def parse(text, format):
    return select_as(format, "?::VARCHAR", text)


@target.implements("convert", format=FORMATS, to=FORMATS, rounding="nearest-away")
def rescale(a, format, to):
    return select_as(to, literal(format, a))


@target.implements("convert", format=FORMATS, to="binary64")
def to_double(a, format):
    return int.from_bytes(struct.pack("<d", select(f"{literal(format, a)}::DOUBLE")), "little")


@target.implements("add", format=FORMATS)
def add(a, b, format):
    return select_as(format, f"{literal(format, a)} + {literal(format, b)}")


@target.implements("round-to-integral", format=FORMATS, rounding="nearest-away")
def round_to_integral(a, format):
    return select_as(format, f"round({literal(format, a)})")
