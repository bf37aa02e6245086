"""NumPy's `.npy` and `.npz` files. Nothing in them is ever unpickled."""

import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregates import element_of
from floatfuzz.core.batch import Column
from floatfuzz.core.errors import UsageError
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.input import NPY_MAGIC
from floatfuzz.workflows.vectors.options import plain
from floatfuzz.workflows.vectors.readers.accumulator import BATCH_ELEMENTS, NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.array_bits import aggregates_of, bits_of, flags_of, format_named_by
from floatfuzz.workflows.vectors.readers.cases import formats_by_role, require_lengths
from floatfuzz.workflows.vectors.readers.headers import implied_headings
from floatfuzz.workflows.vectors.readers.records import NAMING_ROLES, RecordReader
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import operand_roles
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, find_operation
from floatoracle.rounding import find_rounding

Array = NDArray[Any]
_BATCH = 1 << 18
_SAMPLE_ROWS = 100
_SCALES = re.compile(r"(a|result|block)?scales?")
_DAMAGED = (OSError, EOFError, MemoryError, OverflowError, RuntimeError, SyntaxError, TokenError)


def is_array_file(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            start = file.read(len(NPY_MAGIC))
    except OSError:  # the reader of text says why
        return False
    return start == NPY_MAGIC or (start.startswith(b"PK") and _holds_arrays(path))


def read(path: Path, accumulator: Accumulator) -> None:
    accumulator.unit = "row"
    try:
        headings, arrays = _columns(_load(path), accumulator)
        _read_columns(headings, arrays, accumulator)
    except (ValueError, UsageError) as error:
        raise UsageError(f"{path}: {error}") from None


def _holds_arrays(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return all(name.endswith(".npy") for name in archive.namelist())
    except zipfile.BadZipFile:
        return path.suffix.lower() == ".npz"


def _load(path: Path) -> dict[str, Array]:
    """The file's arrays by name. That of a `.npy` file has none."""
    try:
        loaded = np.load(path, mmap_mode="r", allow_pickle=False)
        if isinstance(loaded, np.ndarray):
            return {"": loaded}
        with loaded:
            return {name: np.asarray(loaded[name]) for name in loaded.files}
    except (ValueError, zipfile.BadZipFile, zlib.error, *_DAMAGED) as error:
        if re.search("pickle|Python objects", str(error)):
            raise ValueError(
                "it holds Python objects, which are never unpickled; save arrays of numbers"
            ) from None
        raise ValueError(f"it is damaged or cut short, or NumPy cannot read its dtype ({error})") from None


def _columns(loaded: Mapping[str, Array], accumulator: Accumulator) -> tuple[list[str], list[Array]]:
    """Headings and arrays: the archive's, the fields of a structured array, or the columns of a matrix."""
    if not loaded:
        raise ValueError("it holds no array")
    arrays = list(loaded.values())
    if len(arrays) == 1 and (names := arrays[0].dtype.names):
        return list(names), [arrays[0][name] for name in names]
    if len(arrays) > 1 and not all(re.fullmatch(r"arr_\d+", name) for name in loaded):
        return list(loaded), arrays
    if not accumulator.request.op:
        raise ValueError("the operation is not named; give --op")
    random_bits = find_rounding(accumulator.request.rounding or "nearest-even").random_bits
    operands = operand_roles(find_operation(accumulator.request.op).with_random_bits(random_bits))
    if len(arrays) == 1:
        arrays = _columns_of_matrix(arrays[0], len(operands) + 1, bool(accumulator.options.named_headings))
    return implied_headings(len(arrays), operands, accumulator.options), arrays


def _columns_of_matrix(matrix: Array, fields: int, are_numbered: bool) -> list[Array]:
    """The columns of a matrix with a row for each case, or else its rows, as `numpy.stack` makes them."""
    if matrix.ndim == 2:
        for columns in (matrix.T, matrix):
            if len(columns) == fields:
                return list(columns)
        columns = min(matrix.T, matrix, key=len)
        if len(columns) == fields + 1 or (are_numbered and len(columns) > fields):
            return list(columns)
    raise ValueError(
        f"its array has the shape {matrix.shape}, and not {fields} columns for the operands and the result;"
        " choose among more with --column, or save named arrays with numpy.savez(file, a=a, result=result)"
    )


def _read_columns(headings: Sequence[str], arrays: Sequence[Array], accumulator: Accumulator) -> None:
    scales = _index_of_scales(headings, accumulator)
    reader = RecordReader([name for index, name in enumerate(headings) if index != scales], accumulator)
    held = {} if scales is None else {"scale": arrays[scales]}
    arrays = [array for index, array in enumerate(arrays) if index != scales]
    for role in ("a", "result"):
        if role not in reader.indices:
            raise ValueError(f"none of {', '.join(headings)} is known as {role}; give --column {role}=NAME")
    held |= {role: arrays[index] for role, index in reader.indices.items()}
    listed = _roles_of_aggregates(reader, held, accumulator)
    by_role = _with_a_row_for_each_case(held, listed, reader.headings)
    roles = {index: role for role, index in reader.indices.items()}
    flat = [
        by_role[roles[index]] if index in roles else array.reshape(-1) for index, array in enumerate(arrays)
    ]
    for row in _telling_rows(flat, by_role["result"]):
        reader.record_unread(row + 1, [_text_at(array, row) for array in flat])
    for names, rows in _groups(by_role):
        _read_group(reader, names, rows, by_role, accumulator)


def _index_of_scales(headings: Sequence[str], accumulator: Accumulator) -> int | None:
    """Which array holds the codes of the blocks' scales, if blocks are asked for."""
    request = accumulator.request
    names = [name for name in (request.format, request.to) if name]
    if not any(fmt.scale_format for name in names for fmt in accumulator.definitions.operand_formats(name)):
        return None
    return next((index for index, name in enumerate(headings) if _SCALES.fullmatch(plain(name))), None)


def _roles_of_aggregates(
    reader: RecordReader, arrays: Mapping[str, Array], accumulator: Accumulator
) -> set[str]:
    """The roles that are vectors or blocks in the first case."""
    if all(arrays[role].ndim < 2 for role in ("a", "result")) and arrays["a"].shape == arrays["result"].shape:
        return set()
    names = [_text_at(arrays[role].reshape(-1), 0) if role in arrays else "" for role in NAMING_ROLES]
    check = accumulator.check_for(_with_formats(reader.stated(*names), arrays, accumulator))
    return {role for role, fmt in formats_by_role(check).items() if fmt and fmt.element}


def _with_a_row_for_each_case(
    arrays: Mapping[str, Array], listed: Collection[str], headings: Mapping[str, str]
) -> dict[str, Array]:
    """The arrays flattened, but that those of the `listed` roles keep their last axis for the elements."""
    shapes = {role: array.shape[:-1] if role in listed else array.shape for role, array in arrays.items()}
    for role, array in arrays.items():
        is_label = role in NAMING_ROLES and array.size == 1
        if (shapes[role] != shapes["result"] and not is_label) or (role in listed and not array.size):
            elements = "; the last axis of vectors is their elements" if listed else ""
            raise ValueError(
                f"{headings.get(role, role)} has the shape {array.shape}, and the result"
                f" {arrays['result'].shape}{elements}"
            )
    return {
        role: array.reshape(-1, array.shape[-1]) if role in listed else array.reshape(-1)
        for role, array in arrays.items()
    }


def _telling_rows(arrays: Sequence[Array], results: Array) -> list[int]:
    """The first rows, and for each array the first in which it differs from the results."""
    rows = set(range(min(len(results), _SAMPLE_ROWS)))
    for array in arrays:
        if (array.shape, array.dtype) == (results.shape, results.dtype) and array is not results:
            raw = f"V{array.itemsize}"
            rows.update(np.flatnonzero(array.view(raw) != results.view(raw))[:1].tolist())
    return sorted(rows)


def _text_at(array: Array, row: int) -> str:
    if row >= len(array) and len(array) != 1:
        return ""
    item = array[row % len(array)]
    if array.dtype.kind == "V":
        return str(item.tobytes()[::-1].hex())
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item)


def _groups(by_role: Mapping[str, Array]) -> Iterator[tuple[tuple[str, ...], Array]]:
    """Each operation, format and rounding that the arrays name, with the indices of its cases."""
    keys = np.zeros(len(by_role["result"]), np.int64)
    naming = [by_role.get(role, np.array([""])) for role in NAMING_ROLES]
    for array in naming:
        if len(array) > 1:
            distinct, codes = np.unique(array, return_inverse=True)
            keys = np.unique(keys * len(distinct) + codes, return_inverse=True)[1]
    for key in range(int(keys.max(initial=-1)) + 1):
        rows = np.flatnonzero(keys == key)
        yield tuple(_text_at(array, rows[0]) for array in naming), rows


def _read_group(
    reader: RecordReader,
    names: Sequence[str],
    rows: Array,
    by_role: Mapping[str, Array],
    accumulator: Accumulator,
) -> None:
    stated = _with_formats(reader.stated(*names), by_role, accumulator)
    if not (account := accumulator.account(stated, flags=True)):
        accumulator.skipped[NOT_SELECTED] += len(rows)
        return
    check, options = account.check, accumulator.options
    if check.operation.is_text:
        raise ValueError(f"{check.operation} needs CSV with a header, such as a,result,flags")
    reader.require_roles(check, by_role)
    formats = {role: fmt for role, fmt in formats_by_role(check).items() if fmt}
    if any(
        by_role[role].dtype.kind == "f" and format_named_by(by_role[role]) != element_of(fmt).name
        for role, fmt in formats.items()
    ):
        account.forget_nan_bits()
    size = _BATCH
    if vectors := [by_role[role] for role, fmt in formats.items() if fmt.element]:
        if any(array.ndim != 2 for array in vectors):
            raise ValueError(f"{check.operation} needs arrays of the shape (cases, elements) for its vectors")
        if check.operation.reduces:
            require_lengths(check, [array.shape[1] for array in vectors])
        size = max(BATCH_ELEMENTS // vectors[0].shape[1], 1)

    def column_of(role: str, fmt: Format, part: Array) -> Column:
        radix = options.own_radix(role, role) or options.radix
        if not fmt.element:
            return bits_of(by_role[role][part], fmt, role, radix, part)
        scales = by_role["scale"][part] if "scale" in by_role else None
        return aggregates_of(by_role[role][part], fmt, role, radix, part, scales)

    for start in range(0, len(rows), size):
        part = rows[start : start + size]
        columns = [column_of(role, fmt, part) for role, fmt in formats.items()]
        has_flags = "flags" in by_role
        flags = flags_of(by_role["flags"][part]) if has_flags else np.full(len(part), NO_FLAGS, np.uint8)
        accumulator.add_batch(account, part + 1, columns, flags)


def _with_formats(stated: VectorSpec, by_role: Mapping[str, Array], accumulator: Accumulator) -> VectorSpec:
    """What the arrays state, with the formats of their dtypes where nothing else names one."""
    said = stated.over(accumulator.request)
    if not said.op:
        raise ValueError("the operation is not named; give --op")
    operation, operands, results = find_operation(said.op), by_role["a"], by_role["result"]
    fmt = None if said.format else format_named_by(operands)
    if not said.format and (not fmt or (operands.dtype.kind != "f" and not operation.converts)):
        raise ValueError(
            f"the dtype {operands.dtype} does not say which format its bits are in; give --format"
        )
    numbers = [by_role[role] for role in operation.operand_names[: operation.format_count] if role in by_role]
    names = [format_named_by(array) or "" for array in numbers if array.dtype.kind == "f"]
    if fmt and len(set(names)) > 1 and len(names) == operation.format_count and all(names):
        fmt = "+".join(names)
    is_typed = bool(fmt) and not said.to and results.dtype.kind == "f"
    has_own = operation.converts or (is_typed and operation.reduces)
    if is_typed and not has_own and format_named_by(results) != fmt and operation.result is NUMBER:
        has_own = operation.takes_result_format and (
            len(set(names)) > 1 or not _may_be_widened(results, operands)
        )
        if not (has_own and format_named_by(results)):
            advice = "give --format, and --to if the result has a format of its own"
            raise ValueError(f"a is {operands.dtype} and the result is {results.dtype}; {advice}")
    return stated.over(
        VectorSpec(format=fmt, to=format_named_by(results) if has_own and not said.to else None)
    )


def _may_be_widened(results: Array, operands: Array) -> bool:
    """Whether the results could be in the operands' format, and only saved in a wider dtype."""
    with np.errstate(all="ignore"):
        are_held = np.array_equal(results.astype(operands.dtype), results, equal_nan=True)
    return are_held and results.itemsize > operands.itemsize
