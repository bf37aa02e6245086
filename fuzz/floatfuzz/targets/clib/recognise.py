"""From a library's symbols and the options, to the functions that are to be tested."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.config.conventions import Facts
from floatfuzz.core.config.reductions import read_lengths
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.core.protocol import HARDWARE_ROUNDINGS
from floatfuzz.core.target import Declaration
from floatfuzz.targets.asm_loop import vector_widths
from floatfuzz.targets.child.errors import LoadError
from floatfuzz.targets.clib import c_types, decimal_mode
from floatfuzz.targets.clib.array_signatures import Shape, natural_array_signatures, parse_array_signature
from floatfuzz.targets.clib.claims import FunctionClaim, Library
from floatfuzz.targets.clib.conventions import Conventions, Match
from floatfuzz.targets.clib.parse_signature import SignatureError, parse_signature, parse_variable
from floatfuzz.targets.clib.signatures import (
    LANE_BITS,
    RETURNED_PARTS,
    STORED_PARTS,
    Parameter,
    Role,
    Signature,
    has_vector_form,
    natural_signatures,
    vector_signature,
)
from floatfuzz.targets.clib.symbols import Exports, read_exports
from floatfuzz.targets.signature import make_claim, results_for
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.formulas import defined_formulas
from floatoracle.mixed import Formats
from floatoracle.operations import COUNT, NUMBER, Operation, check_formats, find_operation
from floatoracle.rounding import find_rounding

UNKNOWN = "no convention has the name"
ALIAS = "the same code is tested under another name"
_NO_VECTOR_FORM = "floatfuzz cannot call this kind of vector function"
_NEAREST = ("nearest-even",)
_SHOWN = 8

Asked = tuple[Sequence[Operation], Sequence[Formats], Sequence[Format]]  # by --op, --format and --to


class Recogniser:
    """Works out what the functions of one library are."""

    def __init__(
        self, location: str, suffix: str, options: RunOptions, definitions: Definitions, asked: Asked
    ) -> None:
        self._location, self._options, self._definitions, self._asked = location, options, definitions, asked
        self._empty = Library(Path(location).name, suffix, (), formulas=defined_formulas())
        self._exports = Exports(self._empty.name, {}, frozenset())
        self._lengths = read_lengths(options.length)
        self._notes: dict[str, None] = {}

    def whole_library(self) -> Library:
        """Every function whose name follows a convention. Raises `LoadError` if the file cannot be read."""
        exports = self._exports = read_exports(self._location)
        conventions = self._conventions(self._options.prefix)
        functions, left, seen = list[FunctionClaim](), dict[str, str](), set[str]()
        for symbol in sorted(exports.functions, key=len):  # of several names for a function, the shortest
            matches = conventions.matches(symbol)
            claims = [claim for match in matches for claim in self._claims(symbol, match)]
            identity = repr((exports.functions[symbol], [_terms(claim) for claim in claims]))
            if not claims:
                left[symbol] = _NO_VECTOR_FORM if any(match.facts.lanes for match in matches) else UNKNOWN
            elif lacking := claims[0].lacking():
                left[symbol] = f"this processor lacks {lacking[0]}"
            elif identity in seen:
                left[symbol] = ALIAS
            else:
                seen.add(identity)
                functions += claims
        if not functions:
            raise CannotTest(self._nothing_recognised(left))
        functions.sort(key=lambda claim: claim.symbol)
        # If the options select none, all are loaded, for the plan to say what there is.
        return self._empty._replace(
            functions=tuple(one for one in functions if self._is_asked(one.operation.row, one.context()))
            or tuple(functions),
            recognised=len(seen),
            left=tuple(sorted(left.items())),
            notes=tuple(self._notes),
        )

    def one_function(self, symbol: str) -> Library:
        """What the symbol's name says, if the options agree with it; otherwise what the options say."""
        with contextlib.suppress(LoadError):  # loading the library says what is wrong with it
            self._exports = read_exports(self._location)
        matches = self._conventions(self._options.prefix).matches(symbol)
        functions = [claim for match in matches for claim in self._claims(symbol, match, is_alone=True)]
        if not functions:
            operations, formats, to = self._asked
            name = f"{self._empty.name}:{symbol}{self._empty.suffix}"
            unrounded = self._options.model_copy(update={"rounding": []})
            make_claim(name, "library", unrounded, operations, formats, to)  # refuses what is left unsaid
            context = Context.across(formats[0], to[0] if to else formats[0][0])
            functions = [self._claim(symbol, Match("", Facts(), ""), operations[0], context, is_alone=True)]
        return self._empty._replace(functions=tuple(functions), notes=tuple(self._notes))

    def _conventions(self, prefixes: Sequence[str]) -> Conventions:
        return Conventions(self._definitions, self._exports.file, prefixes, self._exports.variables)

    def _claims(self, symbol: str, match: Match, is_alone: bool = False) -> Iterator[FunctionClaim]:
        facts = match.facts
        try:
            if facts.op is None or not facts.format:
                raise OracleError(f"it says nothing of the {'op' if facts.op is None else 'format'}")
            formats = tuple(map(self._format, facts.format.split("+")))
            for operation in map(find_operation, facts.op):
                if operation.converts and not facts.to:
                    raise OracleError("it does not say what it converts `to`")
                to = self._format(facts.to) if facts.to and operation.takes_result_format else None
                context = Context.across(formats, to or formats[0])
                if is_alone and not self._is_asked(operation, context, is_alone=True):
                    continue
                is_callable = not facts.lanes or _fits_vectors(facts, operation, context)
                if all(map(operation.accepts, formats)) and is_callable:
                    check_formats(operation, formats, to)
                    yield self._claim(symbol, match, operation, context, is_alone)
        except (OracleError, SignatureError) as error:
            raise UsageError(f"the convention {match.convention}, for {symbol}: {error}") from None

    def _is_asked(self, operation: Operation, context: Context, is_alone: bool = False) -> bool:
        operations, formats, results = self._asked
        if operation.converts:
            has_result = context.to in (results or [context.to])
        elif context.to != context.format and not context.others:
            # Without --to, `--op sqrt --format binary64` means the function that gives a binary64 too.
            has_result = context.to in results if results else not formats and (is_alone or not operations)
        else:
            is_named = is_alone and operation.takes_result_format and operation in operations
            has_result = not is_named or context.to in (
                results_for(operation, operations, results) or [context.to]
            )
        has_format = not formats or context.formats in operation.fitting(formats)
        return operation in (operations or [operation]) and has_format and has_result

    def _format(self, name: str) -> Format:
        return self._definitions.format(c_types.LONG_DOUBLE_FORMAT if name == "long-double" else name)

    def _claim(
        self, symbol: str, match: Match, operation: Operation, context: Context, is_alone: bool
    ) -> FunctionClaim:
        facts, options, fmt, to = match.facts, self._options, context.format, context.to
        rounding_variable = self._variable(facts.rounding_variable, Role.ROUNDING, match.prefix)
        flags_variable = self._variable(facts.flags_variable, Role.FLAGS, match.prefix)
        if facts.rounding_variable and not rounding_variable and not flags_variable:
            # Only its names are those of the convention, so its types may be any.
            facts = facts.model_copy(update={"type": None})
        named = [*(options.rounding if is_alone else ()), facts.rounding] if operation.rounds else []
        if random_bits := _random_bits(named):
            operation = operation.with_random_bits(random_bits)
        signatures = self._signatures(match._replace(facts=facts), operation, context, is_alone)
        signature = signatures[0]
        if signature.parameter(Role.FLAGS):
            flags_variable = None
        has_own_flags = bool(signature.parameter(Role.FLAGS) or flags_variable)
        control = signature.parameter(Role.ROUNDING) or rounding_variable
        fenv = options.fenv and (facts.fenv is not False or is_alone)
        has_decimal_mode = fenv and decimal_mode.governs(fmt, to)
        fixed = facts.rounding and find_rounding(facts.rounding).value
        asked = options.rounding if operation.rounds else []
        if (
            is_alone
            and asked
            and "all" not in asked
            and fixed not in [find_rounding(one).value for one in asked]
        ):
            fixed = None  # the options say otherwise
        if fixed:
            roundings: tuple[str, ...] = (fixed,)
        elif control:
            roundings = tuple(name for name, _ in control.codes)
        elif has_decimal_mode:
            roundings = decimal_mode.ROUNDINGS if asked else _NEAREST
        elif is_alone:
            roundings = make_claim(
                f"{self._empty.name}:{symbol}", "library", options, [operation], [context.formats], [to]
            ).roundings
        else:
            roundings = HARDWARE_ROUNDINGS if fenv and asked else _NEAREST
            if asked and not fenv and facts.fenv is not False:
                self._notes[
                    "Without --fenv, a function that follows the processor's mode is tested to nearest."
                ] = None
        roundings = tuple(name for name in roundings if _random_bits([name]) == random_bits)
        if not roundings:
            raise UsageError(f"none of the roundings of {symbol} takes {random_bits} random bits")
        # C promises no flags from its text conversions, and a vector's flags are those of all its lanes.
        has_processor_flags = fenv and not operation.is_text and not signature.vector_bits
        exclude = (*(facts.exclude or ()), *options.exclude)
        if any(one.stored_leading_bit for one in context.formats) and operation.name != "is-canonical":
            exclude += ("non-canonical",)  # what the processor makes of x87's unnormals binds no software
        declaration = Declaration(
            operation.name,
            (context.format_name,),
            (to.name,) if operation.result_name(context) else (),
            roundings,
            (has_own_flags or has_processor_flags) and facts.flags is not False,
            "compiled",
            {"base": facts.profile} if facts.profile else {},
            exclude,
            facts.max_ulps,
            domain=facts.domain.get(fmt.name) if isinstance(facts.domain, dict) else facts.domain,
            accumulate=facts.accumulate,
        )
        return FunctionClaim(
            symbol,
            declaration,
            fmt,
            to,
            signatures,
            sets_mode=fenv and not fixed and not control and not has_decimal_mode,
            sets_decimal_mode=has_decimal_mode and not fixed and not control and bool(asked),
            rounding_variable=rounding_variable,
            sets_variable=control is rounding_variable and not fixed,
            flags_variable=flags_variable,
            needs=tuple(facts.needs or ()),
            promise=facts.promise,
            convention=match.convention,
            prefix=match.prefix,
            others=context.others,
            lengths=self._lengths,
        )

    def _variable(self, declaration: str | None, role: Role, prefix: str) -> Parameter | None:
        """The library's variable for the rounding or the flags, under the name by which it is exported."""
        if not declaration:
            return None
        variable = _parsed_variable(declaration, role)
        for name in (prefix + variable.name, variable.name):
            if name in self._exports.variables:
                return variable._replace(name=name)
        loss = "the flags are not judged" if role is Role.FLAGS else "the rounding is not set there"
        self._notes[f"It exports no variable {variable.name}, so {loss}."] = None
        return None

    def _signatures(
        self, match: Match, operation: Operation, context: Context, is_alone: bool
    ) -> tuple[Signature, ...]:
        shape = Shape.of(operation, context, self._lengths)
        if is_alone and (stated := self._options.signature):
            try:
                return _parsed(stated, operation, context, shape)
            except SignatureError as error:
                raise UsageError(f"--signature {stated!r:.200}: {error}") from None
        facts, fmt = match.facts, context.format
        if facts.signature:
            return _parsed(facts.signature, operation, context, shape)
        if shape:
            return tuple(natural_array_signatures(shape))
        if facts.lanes and facts.lanes > 1:
            return (vector_signature(operation, fmt, facts.lanes),)
        if facts.type or facts.result_type or facts.extra_parameters:
            texts = _signature_texts(facts, operation, context)
            return tuple(dict.fromkeys(one for text in texts for one in _parsed(text, operation, context)))
        natural = _natural(operation, context)
        # A change of sign is made on a whole register even by scalar code, so that its lanes tell nothing.
        may_be_vector = has_vector_form(operation) and not (operation.converts or operation.sets_sign)
        if is_alone and may_be_vector and context.is_uniform and fmt.name in ("binary32", "binary64"):
            return natural + tuple(
                vector_signature(operation, fmt, bits // fmt.bits) for bits in vector_widths()
            )
        return natural

    def _nothing_recognised(self, left: dict[str, str]) -> str:
        name = self._empty.name
        if not left:
            return f'{name} exports no function; C++ needs extern "C", and Rust #[no_mangle]'
        if known := [(symbol, reason) for symbol, reason in left.items() if reason != UNKNOWN]:
            return f"no function of {name} can be tested here; {known[0][0]} cannot, since {known[0][1]}"
        shown = ", ".join(sorted(left)[:_SHOWN]) + (", ..." if len(left) > _SHOWN else "")
        example = f"{self._location if '/' not in self._location else './' + name}:{min(left)}"
        advice = f"name one, as in {example} --op add --format binary32, or add a convention to the config"
        if prefix := self._likely_prefix(list(left)):
            advice = f"try --prefix {prefix}"
        return f"no function of {name} has a name that follows a known convention ({shown}); {advice}"

    def _likely_prefix(self, symbols: Sequence[str]) -> str | None:
        """The start, up to an underscore, without which the most of these names would be known."""
        starts = Counter(
            symbol[: at + 1] for symbol in symbols for at, char in enumerate(symbol) if char == "_"
        )
        tried = [start for start, _ in starts.most_common(50)]
        conventions = self._conventions(tried)
        found = Counter(match.prefix for symbol in symbols for match in conventions.matches(symbol))
        return max(found, key=found.__getitem__, default=None)


_natural = cache(lambda operation, context: tuple(natural_signatures(operation, context)))
_parsed_variable = cache(parse_variable)


@cache
def _parsed(
    text: str, operation: Operation, context: Context, shape: Shape | None = None
) -> tuple[Signature, ...]:
    return tuple(parse_array_signature(text, shape) if shape else parse_signature(text, operation, context))


def _terms(claim: FunctionClaim) -> tuple[object, ...]:
    """All that an alias must share with a function for a test of one to be a test of the other."""
    return claim.declaration, str(claim.signatures[0])


def _fits_vectors(facts: Facts, operation: Operation, context: Context) -> bool:
    fmt = context.format
    bits = (facts.lanes or 1) * fmt.bits
    fits = fmt.bits in LANE_BITS and 64 <= bits <= (facts.vector_bits or 512) and bits.bit_count() == 1
    has_operands = facts.operands in (None, len(operation.operands))
    return facts.lanes == 1 or (
        fits and has_operands and has_vector_form(operation) and context.is_uniform and not operation.converts
    )


def _signature_texts(facts: Facts, operation: Operation, context: Context) -> Iterator[str]:
    """The signatures, in C, that have the types and the extra parameters which a convention states."""
    for natural in _natural(operation, context):
        if natural.three_way or any(one.by_pointer for one in natural.parameters if one.role is Role.OPERAND):
            continue
        types = zip(operation.operands, natural.operands, strict=True)
        parameters = [facts.type if facts.type and slot is NUMBER else ctype.name for slot, ctype in types]
        is_same = operation.result is NUMBER and not (operation.result_name(context) or operation.is_text)
        result = facts.result_type or (parameters[0] if is_same else natural.result.name)
        if operation.name in (*RETURNED_PARTS, *STORED_PARTS):
            stores_count = COUNT in (operation.result, RETURNED_PARTS.get(operation.name))
            result = parameters[0]
            parameters.append("int *" if stores_count else f"{result} *")
        parameters += filter(None, [facts.extra_parameters])
        if result.endswith("*") and result != c_types.TEXT.name:
            result, parameters = "void", [*parameters, f"{result}result"]
        yield f"{result}({', '.join(parameters)})"


def _random_bits(roundings: Sequence[str | None]) -> int:
    """How many random bits the first of these roundings takes as an operand; 0 if none is named."""
    return next((find_rounding(name).random_bits for name in roundings if name and name != "all"), 0)
