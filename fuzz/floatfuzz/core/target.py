"""How an adapter says what an implementation does. This runs beside the target: Python 3.8, no NumPy."""

from __future__ import annotations

import contextlib
from typing import Any, Callable, Iterable, Mapping, NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
FAITHFUL = "faithful"  # as a bound: the result is one of the exact value's two neighbours
# An attribute of a built-in target's function: the address of the C function that it does no more than call.
C_FUNCTION = "c_function"


DEFINING_FILES: list[str] = []  # in which `define` has been used, for a test that runs in this process


def define(name: str) -> Callable[[Function], Function]:
    """Make the decorated formula in gmpy2 the definition of a new operation, which `implements` can name.

    It takes one or two numbers and returns one. floatfuzz reads it from the file, and runs it on intervals.
    """
    if not isinstance(name, str):
        raise TypeError('`define` takes the function\'s name, as in @define("mish")')

    def register(formula: Function) -> Function:
        if formula.__code__.co_filename not in DEFINING_FILES:
            DEFINING_FILES.append(formula.__code__.co_filename)
        return formula

    return register


class Skip(Exception):
    """Raise this from a scalar function to leave a case out. It is neither judged nor counted."""


class FormatName(str):
    """A format's name, with its description as attributes.

    Every format has `bits`, `signed`, `sign_bit`, `precision` and `family`. A float also has
    `exponent_bits`, `fraction_bits`, `bias`, `emin` and `emax`; an integer or fixed-point format has `radix`,
    `places` and `scale`.

    Where the operands' formats differ, the name is as `binary16+binary32`, and `operand` describes each.
    """

    operands: tuple[FormatName, ...] = ()

    bits: int
    signed: bool
    sign_bit: int
    precision: int
    family: str
    exponent_bits: int
    fraction_bits: int
    bias: int
    emin: int
    emax: int
    radix: int
    places: int
    scale: int

    def operand(self, index: int) -> FormatName:
        """The format of the operand at this index."""
        return self.operands[index] if self.operands else self


class Declaration(NamedTuple):
    """What one function claims to do. It is plain data, so it can leave the target's process."""

    op: str
    formats: tuple[str, ...]
    to: tuple[str, ...]
    roundings: tuple[str, ...]
    flags: bool
    # `scalar` and `batch` are the adapter's; `compiled` is machine code that works on the columns in place;
    # `command` is a program that answers lines.
    convention: str
    profile: dict[str, Any]
    exclude: tuple[str, ...]
    max_ulps: float | str | None
    domain: str | None = None  # ranges of the operands, as `--domain` takes them
    signature: str | None = None  # of a function in a library, in C
    views: bool | None = (
        None  # a batch function takes arrays that are not contiguous; None if it does not say
    )
    accumulate: str | None = None  # as `--accumulate` takes it
    lengths: tuple[str, ...] = ()  # as `--length` takes them
    max_abs: float | None = None


class Implementation(NamedTuple):
    """A declared function, and the predicate of its domain."""

    declaration: Declaration
    function: Callable[..., Any]
    domain: Callable[..., Any] | None


class Target:
    """An implementation under test.

    `profile` is a profile's name, or a mapping of settings with an optional `base`. `version` goes into the
    report. `promise` says where the library states the behaviour that it is held to. `exclude` is added to
    that of every function.
    """

    def __init__(
        self,
        name: str,
        *,
        version: str | None = None,
        profile: str | Mapping[str, Any] | None = None,
        promise: str | None = None,
        exclude: str | Iterable[str] = (),
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"a Target needs a name, not {name!r}")
        self.name = name
        self.version = None if version is None else str(version)
        self.promise = promise
        self.implementations: list[Implementation] = []
        self._profile, self._exclude = _settings(profile), _names(exclude)

    def __repr__(self) -> str:
        return f"Target({self.name!r})"

    def implements(
        self,
        op: str,
        *,
        format: str | Iterable[str],
        to: str | Iterable[str] = (),
        rounding: str | Iterable[str] = "nearest-even",
        flags: bool = False,
        batch: bool = False,
        profile: str | Mapping[str, Any] | None = None,
        domain: Callable[..., Any] | None = None,
        exclude: str | Iterable[str] = (),
        max_ulps: float | str | None = None,
        views: bool | None = None,
        length: int | str | Iterable[int] | None = None,
        accumulate: str | None = None,
        max_abs: float | None = None,
    ) -> Callable[[Function], Function]:
        """Declare the decorated function as this operation. Bit patterns go in and out; text is `str`.

        `format`, `to` and `rounding` each take one name or several, and `rounding="all"` means all seven.
        A `format` such as `bfloat16+bfloat16+binary32` has one for each operand; `to` is the result's.
        A function with a parameter named `format`, `to` or `rounding` is told which is in force. With
        `flags`, it returns `(result, flags)`. With `batch`, it takes and returns NumPy arrays.
        `views` says whether those may be strided, reversed or unaligned; if left out, each is tried once.

        Cases are left out where `domain`, called like the function, is false, or where an operand is of a
        class in `exclude`. `max_ulps` holds the result to an error bound instead of correct rounding:
        a number of ulps, `"faithful"`, or `math.inf` to have the error only measured. An elementary function
        is held to 1 ulp unless it states a bound, and 0 is correct rounding. With `max_abs`, a result
        within that distance of the exact value is right too.

        A sum or a dot product takes vectors of any length, unless `length` names one or several. `accumulate`
        is `"exact"`, the narrowest format in which it adds in any order, or the name of a matrix unit.
        """
        declaration = Declaration(
            op=str(op),
            formats=_names(format),
            to=_names(to),
            roundings=_names(rounding),
            flags=bool(flags),
            convention="batch" if batch else "scalar",
            profile={**self._profile, **_settings(profile)},
            exclude=self._exclude + _names(exclude),
            max_ulps=_bound(max_ulps),
            max_abs=_distance(max_abs),
            views=None if views is None else bool(views),
            accumulate=None if accumulate is None else str(accumulate),
            lengths=_names([str(length)] if hasattr(length, "__index__") else length),  # type: ignore[arg-type]
        )

        def register(function: Function) -> Function:
            self.implementations.append(Implementation(declaration, function, domain))
            return function

        return register


def _bound(max_ulps: float | str | None) -> float | str | None:
    if max_ulps is None or max_ulps == FAITHFUL:
        return max_ulps
    with contextlib.suppress(TypeError, ValueError):
        if float(max_ulps) >= 0:
            return float(max_ulps)
    raise ValueError(f"max_ulps is a number of ulps, 0 or more, or {FAITHFUL!r}, not {max_ulps!r}")


def _distance(max_abs: float | None) -> float | None:
    if max_abs is None:
        return None
    with contextlib.suppress(TypeError, ValueError):
        if 0 <= float(max_abs) < float("inf"):
            return float(max_abs)
    raise ValueError(f"max_abs is a finite number, 0 or more, not {max_abs!r}")


def _names(names: str | Iterable[str] | None) -> tuple[str, ...]:
    listed = names.split(",") if isinstance(names, str) else names or ()
    return tuple(str(name).strip() for name in listed)


def _settings(profile: str | Mapping[str, Any] | None) -> dict[str, Any]:
    return {"base": profile} if isinstance(profile, str) else dict(profile or {})
