"""decTest, the test cases of the General Decimal Arithmetic, as cases of floatfuzz's operations."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Account, Accumulator
from floatfuzz.workflows.vectors.readers.decimal_data import NUMBER, add_beyond_format, datum_bits
from floatfuzz.workflows.vectors.readers.dectest_lines import Line, Settings, is_case, is_directive, read_line
from floatfuzz.workflows.vectors.readers.fields import each_line, is_blank, read_bits, shown
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.decimals.text import write_scientific
from floatoracle.errors import OracleError
from floatoracle.formats import DecimalFormat, as_decimal, context_format
from floatoracle.formats.decimal_layout import MAX_DIGITS
from floatoracle.literals import written_exponent
from floatoracle.operations import COUNT_FORMAT, OPERATIONS, Operand

_ELEMENTARY = "an elementary function, which floatfuzz does not have for decimals"
_SUBSET = "the subset arithmetic (extended: 0), which is not IEEE 754's"
_NULL = "an operand is null (#), or the result undefined (?)"
_LIMIT = "a limit of one implementation (Invalid_context, Insufficient_storage)"
_NOT_HELD = "an operand has more digits or a further exponent than the operation takes in this context"
_OTHER_FORMAT = "a number is encoded in another format than the context's"
_NO_NUMBER = "the text to convert is not a number"
_NO_COUNT = "the second operand of scaleb or rescale is not an integer of 32 bits"
_ENGINEERING = "toEng, whose text does not keep the exponent"

# The operations that are one of floatfuzz's as they stand.
_SAME = {
    "add": "add",
    "subtract": "sub",
    "multiply": "mul",
    "divide": "div",
    "fma": "fma",
    "squareroot": "sqrt",
    "remainder": "fmod",
    "remaindernear": "remainder",
    "quantize": "quantize",
    "samequantum": "same-quantum",
    "tointegral": "round-to-integral",
    "tointegralx": "round-to-integral-exact",
    "logb": "logb",
    "min": "min-num",
    "max": "max-num",
    "minmag": "min-num-mag",
    "maxmag": "max-num-mag",
    "nextplus": "next-up",
    "nextminus": "next-down",
    "nexttoward": "nextafter",
    "copyabs": "abs",
    "copynegate": "neg",
    "copysign": "copysign",
    "class": "class",
    "iscanonical": "is-canonical",
    "isfinite": "is-finite",
    "isinfinite": "is-infinite",
    "isnan": "is-nan",
    "isnormal": "is-normal",
    "issigned": "is-sign-minus",
    "issnan": "is-signalling",
    "issubnormal": "is-subnormal",
    "iszero": "is-zero",
}
_CONVERSIONS = ("apply", "tosci", "canonical")
# For each order that a comparison can give, the predicate that is then true.
_PREDICATES = {
    "compare": {"-1": "lt-quiet", "0": "eq", "1": "gt-quiet"},
    "comparesig": {"-1": "lt", "0": "eq-signalling", "1": "gt"},
}
_TOTAL_ORDERS = {"comparetotal": "total-order", "comparetotmag": "total-order-mag"}
_OPERAND_COUNTS = {
    **{name: len(OPERATIONS[op].operands) for name, op in _SAME.items()},
    **dict.fromkeys((*_CONVERSIONS, "plus", "minus", "abs", "copy"), 1),
    **dict.fromkeys((*_PREDICATES, *_TOTAL_ORDERS, "scaleb", "rescale"), 2),
}
_UNJUDGED = {**dict.fromkeys(("exp", "ln", "log10", "power"), _ELEMENTARY), "toeng": _ENGINEERING}
# In IEEE 754's order.
_CLASSES = (
    *("snan", "nan", "-infinity", "-normal", "-subnormal", "-zero"),
    *("+zero", "+subnormal", "+normal", "+infinity"),
)
# The operations whose result is rounded to the context, or is an order, however long their operands are.
_TAKE_LONGER_OPERANDS = {
    *("add", "subtract", "multiply", "divide", "fma", "squareroot", "quantize", "rescale", "scaleb"),
    *("plus", "minus", "abs", *_PREDICATES, *_TOTAL_ORDERS),
}
_LONGER_DIGITS = (100, 1000, MAX_DIGITS)  # of the formats for those operands
_INTEGER = re.compile(r"[-+]?[0-9]{1,10}")
_CONTEXT = ("precision", "maxexponent", "minexponent")


class _Skipped(Exception):
    """A case cannot be judged. The message is the reason."""


def resembles(start: Block) -> bool:
    """Whether directives lead up to a case, or to the end. Another file's banner may look like one."""
    has_directive = False
    for _, line in start.lines():
        if is_directive(line):
            has_directive = True
        elif not is_blank(line):
            return is_case(line) and (has_directive or line.split()[1].lower() in _OPERAND_COUNTS)
    return has_directive


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    settings = Settings()

    def take(number: int, text: str) -> None:
        if not settings.take(text):
            try:
                _Case(read_line(text), number, settings, accumulator).add()
            except _Skipped as reason:
                accumulator.skipped[str(reason)] += 1

    for block in blocks:
        each_line(block, take)
    if names := settings.included:
        unread = f"{len(names)} file(s) that `dectest:` names, such as {shown(names[0])}, were not read"
        accumulator.notes.append(f"{unread}; give each on the command line")


@cache
def _format(digits: int, emax: int, emin: int, clamp: bool, is_encoded: bool) -> DecimalFormat:
    """A context's format, under IEEE 754's name if it has one. decTest's encodings are DPD."""
    wanted = digits, emax, emin, clamp, "dpd" if is_encoded else "bid"
    for fmt in (as_decimal(fmt) for fmt in FORMATS.values() if fmt.has_cohorts):
        if (fmt.digits, fmt.emax, fmt.emin, fmt.clamp, fmt.encoding) == wanted:
            return fmt
    if is_encoded:
        raise _Skipped(_OTHER_FORMAT)
    try:
        return context_format(digits, emax, emin, clamp)
    except OracleError as error:
        raise _Skipped(f"no format has the context: {str(error).partition(': ')[2]}") from None


class _Case:
    """One line, under the directives in force."""

    def __init__(self, line: Line, number: int, settings: Settings, accumulator: Accumulator) -> None:
        self._line, self._number, self._accumulator = line, number, accumulator
        self._name, self._rounding = line.operation.replace("_", ""), settings.rounding
        missing = [name for name in _CONTEXT if name not in settings.numbers]
        if missing or not settings.rounding:
            raise ValueError(f"no directive above this case sets {(missing or ['rounding'])[0]}")
        self._require_judgeable(settings)
        digits, emax, emin = (settings.numbers[name] for name in _CONTEXT)
        is_encoded = any(text.startswith("#") for text in (*line.operands, line.result))
        self._fmt = _format(digits, emax, emin, bool(settings.numbers["clamp"]), is_encoded)
        self._operand_format = self._fmt if is_encoded else self._format_for_operands()

    def _format_for_operands(self) -> DecimalFormat:
        """The context's, or one without exponent limits that has the digits for these operands."""
        texts = self._line.operands[: 1 if self._name in ("scaleb", "rescale") else None]
        if self._name in _TAKE_LONGER_OPERANDS:
            for fmt in (self._fmt, *map(context_format, _LONGER_DIGITS)):
                if all(_stored(text, fmt) is not None for text in texts):
                    return fmt
        return self._fmt

    def _require_judgeable(self, settings: Settings) -> None:
        line, wanted = self._line, _OPERAND_COUNTS.get(self._name)
        if not wanted:
            other = f"the operation {shown(line.operation)}, which floatfuzz does not have"
            raise _Skipped(_UNJUDGED.get(self._name, other))
        if len(line.operands) != wanted:
            raise ValueError(f"{line.operation} takes {wanted} operand(s), not {len(line.operands)}")
        if not settings.numbers["extended"]:
            raise _Skipped(_SUBSET)
        if "#" in line.operands or line.result == "?":
            raise _Skipped(_NULL)
        if line.conditions & {"invalid_context", "insufficient_storage"}:
            raise _Skipped(_LIMIT)
        if any(re.match(r"(32|64|128)#", text) for text in (*line.operands, line.result)):
            raise _Skipped(_OTHER_FORMAT)

    def add(self) -> None:
        name, texts = self._name, self._line.operands
        if name in _CONVERSIONS:
            self._add("parse", [self._as_text(texts[0])])
        elif name == "scaleb":
            self._add("scaleb", [self._operand(texts[0]), COUNT_FORMAT.from_count(_count(texts[1]))])
        elif name == "rescale":
            self._add("quantize", [self._operand(texts[0]), self._operand(f"0E{_count(texts[1])}")])
        elif name in _SAME:
            self._add(_SAME[name], list(map(self._operand, texts)))
        elif name in _PREDICATES:
            self._add_comparison(*map(self._operand, texts))
        elif name in _TOTAL_ORDERS:
            self._add_total_order(*map(self._operand, texts))
        elif name == "copy":
            self._add("copysign", [self._operand(texts[0])] * 2)
        else:
            self._add_sum_with_zero(self._operand(texts[0]))

    def _add_sum_with_zero(self, a: int) -> None:
        """`plus`, `minus` and `abs` are defined as 0 + a or 0 - a, where the 0 has the exponent of a."""
        datum = self._operand_format.decode(a)
        zero = self._operand(f"0E{datum.tens}" if self._operand_format.holds(0, datum.tens) else "0")
        subtracts = self._name == "minus" or (self._name == "abs" and datum.negative)
        self._add("sub" if subtracts else "add", [zero, a])

    def _add_comparison(self, a: int, b: int) -> None:
        """A comparison gives the NaN that a subtraction would, though `comparesig` always signals."""
        order, has_nan = self._order(), any(self._operand_format.decode(bits).is_nan for bits in (a, b))
        if order:
            self._add_truth(_PREDICATES[self._name][order], [a, b], True)
        elif not has_nan:
            self._add_truth("unordered", [a, b], True)
        elif self._name == "compare":
            self._add("sub", [a, b])
        else:
            self._add_truth("ne-signalling", [a, b], True)

    def _add_total_order(self, a: int, b: int) -> None:
        op, order = _TOTAL_ORDERS[self._name], self._order()
        if not order:
            raise ValueError(f"{self._line.operation} gives -1, 0 or 1, not {shown(self._line.result)}")
        if order == "0":  # neither is after the other, and one of the two halves of that always holds
            is_ordered = OPERATIONS[op]([a, b], Context(self._operand_format, self._operand_format)).result
            self._add_truth(op, [b, a] if is_ordered else [a, b], True)
        else:
            self._add_truth(op, [b, a] if order == "-1" else [a, b], False)

    def _order(self) -> str | None:
        """A comparison's result, or None for a NaN."""
        result = self._as_text(self._line.result)
        if result in ("-1", "0", "1"):
            return result
        if "nan" not in result.lower():
            raise ValueError(f"{self._line.operation} gives -1, 0, 1 or a NaN, not {shown(result)}")
        return None

    def _add(self, op: str, operands: Sequence[Operand]) -> None:
        account, text = self._account(op), self._line.result
        if account.check.result_format == self._fmt:
            result = self._datum(text)
        elif text.lower() in (words := _CLASSES if op == "class" else ("0", "1")):
            result = words.index(text.lower())
        else:
            raise ValueError(f"{shown(text)} is not one of the results {', '.join(words)}")
        if result is None:
            add_beyond_format(self._accumulator, account, self._number, operands, text)
        else:
            self._accumulator.add(account, self._number, operands, result, self._line.flags)

    def _add_truth(self, op: str, operands: Sequence[Operand], truth: bool) -> None:
        self._accumulator.add(self._account(op), self._number, operands, int(truth), self._line.flags)

    def _account(self, op: str) -> Account:
        rounding = "nearest-even" if op == "sqrt" else self._rounding  # whatever the context's
        profile = self._accumulator.request.profile or "gda"
        fmt, to = self._operand_format.name, self._fmt.name
        has_result = fmt != to and OPERATIONS[op].takes_result_format
        stated = VectorSpec(
            op, fmt, to if has_result else None, rounding if OPERATIONS[op].rounds else None, profile
        )
        if not (account := self._accumulator.account(stated, flags=True)):
            raise _Skipped(NOT_SELECTED)
        return account

    def _datum(self, text: str) -> int | None:
        return self._encoded(text) if text.startswith("#") else datum_bits(text, self._fmt)

    def _operand(self, text: str) -> int:
        bits = self._encoded(text) if text.startswith("#") else _stored(text, self._operand_format)
        if bits is None:
            raise _Skipped(_NOT_HELD)
        return bits

    def _encoded(self, text: str) -> int:
        if len(text) - 1 != self._fmt.bits // 4:
            raise _Skipped(_OTHER_FORMAT)
        return read_bits(text[1:], self._fmt)

    def _as_text(self, text: str) -> str:
        if text.startswith("#"):
            return write_scientific(self._fmt.decode(self._encoded(text)))
        if not NUMBER.fullmatch(text):
            raise _Skipped(_NO_NUMBER)
        return text


def _stored(text: str, fmt: DecimalFormat) -> int | None:
    """An operand's bits, or None if the format does not hold it."""
    if (bits := datum_bits(text, fmt)) is not None:
        return bits
    # The cases for IEEE 754's formats are written for operands as those store them: 1E+384 is clamped.
    if fmt.name in FORMATS and written_exponent(text) > fmt.qmax:
        stored = OPERATIONS["parse"]([text], Context(fmt, fmt))
        if not stored.flags:
            return int(stored.result)
    return None


def _count(text: str) -> int:
    if not _INTEGER.fullmatch(text) or not COUNT_FORMAT.lowest <= int(text) <= COUNT_FORMAT.highest:
        raise _Skipped(_NO_COUNT)
    return int(text)
