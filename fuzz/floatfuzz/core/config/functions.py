"""The functions that a Python file defines with `@define`.

The file is read and not run: it may need another interpreter, take seconds to import, or crash. A definition
is its function's source, with the imports, constants and helpers that it uses.
"""

from __future__ import annotations

import ast
import copy
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator

from floatfuzz.core import storage
from floatfuzz.core.errors import UsageError
from floatfuzz.core.storage.yaml_parse import parse
from floatfuzz.core.target import DEFINING_FILES
from floatoracle.errors import OracleError
from floatoracle.formulas import FUNCTION_NAME, Formula, define, formula_of
from floatoracle.operations import find_operation, operation_spelled

_IMPORTABLE = ("gmpy2", "math", "fractions", "functools", "operator")
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def load_functions_of(targets: Iterable[object], files: Iterable[str]) -> None:
    """Put into the table of operations what the TARGETs' own files define, and those of `--functions`."""
    for file in (files := list(files)):
        if not Path(file).is_file():
            raise UsageError(f"--functions: there is no file {file}")
        if not any(_formulas_in(Path(file), must_parse=True)):
            raise UsageError(f'--functions: {file} defines no function; decorate one with @define("name")')
    _load([*files, *_python_files(targets)])


def load_functions_in_config(path: Path) -> None:
    """The same for the files that a config names. This comes first, as its bounds may name them."""
    text = storage.read_text(path)
    for file in _python_files(_texts_in(parse(text, path))) if ".py" in text else ():
        _load([path.parent / file])


def load_functions_defined_here() -> None:
    """The same for the modules of this process."""
    _load(DEFINING_FILES)


def _texts_in(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from _texts_in(part)


def _load(files: Iterable[str | Path]) -> None:
    seen: dict[str, tuple[Formula, str | Path]] = {}
    for file in files:
        for formula in _formulas_in(Path(file)):
            earlier, other_file = seen.setdefault(formula.name, (formula, file))
            if earlier != formula:
                where = file if other_file == file else f"{other_file} and {file}"
                raise UsageError(f"{formula.name} is defined twice, differently, in {where}")
            try:
                define(formula)
            except OracleError as error:
                raise UsageError(f"{file}: {error}") from None


def _python_files(targets: Iterable[object]) -> list[str]:
    """The files of those TARGETs that are `adapter.py` or `file.py:function`."""
    files = (
        str(target) if str(target).endswith(".py") else str(target).rpartition(":")[0] for target in targets
    )
    return [file for file in files if file.endswith(".py")]


def functions_among(operations: Iterable[str]) -> dict[str, int]:
    """The users' functions among these operations, as `FunctionNames` holds them."""
    formulas = filter(None, (formula_of(find_operation(name)) for name in sorted(set(operations))))
    return {formula.name: formula.operands for formula in formulas}


def declare_functions(functions: dict[str, int]) -> dict[str, int]:
    """Put these names into the table of operations, without a formula, unless they are there."""
    for name, operands in functions.items():
        if not operation_spelled(name):
            define(Formula(name, operands))
    return functions


# In a stored file: each user's function that it names, with its number of operands. The file then opens
# without the adapter, and holds no code.
FunctionNames = Annotated[dict[str, int], AfterValidator(declare_functions)]


def _formulas_in(path: Path, must_parse: bool = False) -> Iterator[Formula]:
    try:
        text = path.read_bytes()
        module = ast.parse(text) if b"define" in text else ast.Module([], [])
    except (OSError, SyntaxError, ValueError) as error:
        if must_parse:
            raise UsageError(f"cannot read {path}: {error}") from None
        return  # loading it as a target says what is wrong
    decorators = set(_spellings_of_define(module))
    for node in ast.walk(module) if decorators else ():
        if not isinstance(node, ast.FunctionDef):
            continue
        for decorator in node.decorator_list:
            if _name_of(decorator) in decorators:
                try:
                    yield _formula(module, node, decorator, decorators)
                except ValueError as error:
                    raise UsageError(f"{path}, line {decorator.lineno}: {error}") from None


def _spellings_of_define(module: ast.Module) -> Iterator[str]:
    for node in ast.walk(module):
        if isinstance(node, ast.ImportFrom) and node.module == "floatfuzz":
            yield from (alias.asname or "define" for alias in node.names if alias.name in ("define", "*"))
        elif isinstance(node, ast.Import):
            yield from (f"{one.asname or one.name}.define" for one in node.names if one.name == "floatfuzz")


def _formula(
    module: ast.Module, function: ast.FunctionDef, decorator: ast.expr, decorators: set[str]
) -> Formula:
    match decorator:
        case ast.Call(args=[ast.Constant(value=str(name))], keywords=[]):
            pass
        case _:
            raise ValueError('`define` takes the function\'s name as a literal, as in @define("mish")')
    if function not in module.body:
        raise ValueError(f"the definition of {name} has to stand at the top level of the file")
    needed = _needed_by(function, module, decorators)
    statements = [_plain(statement, decorators) for statement in needed]
    for node in (node for statement in statements for node in ast.walk(statement)):
        for imported in _imported_by(node):
            if imported not in _IMPORTABLE:
                raise ValueError(
                    f"the definition of {name} uses {imported}; it may import only {', '.join(_IMPORTABLE)}"
                )
    lines = list(map(ast.unparse, statements))
    lines.insert(needed.index(function) + 1, f"{FUNCTION_NAME} = {function.name}")
    parameters = function.args
    return Formula(
        name, len(parameters.posonlyargs + parameters.args) - len(parameters.defaults), "\n".join(lines)
    )


def _needed_by(function: ast.FunctionDef, module: ast.Module, decorators: set[str]) -> list[ast.stmt]:
    """The function, and the top-level statements that set what it needs, in the file's order."""
    needed: list[ast.stmt] = [function]
    body = [single for statement in module.body for single in _one_import_each(statement)]
    for statement in needed:
        for name in _free_names(statement):
            binders = [other for other in body if name in _bound_names(other)]
            # An implementation may have the same name as a helper.
            binders = [other for other in binders if not _other_decorators(other, decorators)] or binders
            if any(isinstance(other, ast.Assign | ast.AnnAssign) for other in binders):
                binders += [other for other in body if _may_change(other, name)]
            needed += [other for other in binders if other not in needed]
    return [
        statement
        for statement in body
        if statement in needed or ast.unparse(statement) == "from gmpy2 import *"
    ]


def _may_change(statement: ast.stmt, name: str) -> bool:
    """Whether a statement stores into the object of this name, or calls a method of it for its effect."""
    for node in () if isinstance(statement, _SCOPES) else ast.walk(statement):
        is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
        is_store = isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load)
        if (is_call or is_store) and ast.unparse(node).startswith((f"{name}.", f"{name}[")):
            return True
    return False


def _one_import_each(statement: ast.stmt) -> Iterator[ast.stmt]:
    """`import gmpy2, torch` as two statements, and any other as it is."""
    if isinstance(statement, ast.Import):
        yield from (ast.copy_location(ast.Import([alias]), statement) for alias in statement.names)
    else:
        yield statement


def _free_names(statement: ast.stmt) -> set[str]:
    """The names that a statement reads and does not bind, apart from those in decorators and annotations."""
    parts: list[ast.AST] = [statement]
    if isinstance(statement, ast.FunctionDef):
        parts = [*statement.body, *statement.args.defaults, *filter(None, statement.args.kw_defaults)]
    read = {node.id for part in parts for node in ast.walk(part) if isinstance(node, ast.Name)}
    if not isinstance(statement, ast.FunctionDef):
        return read
    parameters = {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
    return read - parameters - {name for part in statement.body for name in _bound_names(part)}


def _bound_names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, _SCOPES):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.partition(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _bound_names(child)


def _other_decorators(statement: ast.stmt, decorators: set[str]) -> list[str]:
    names = map(_name_of, getattr(statement, "decorator_list", ()))
    return [name for name in names if name not in decorators]


def _name_of(decorator: ast.expr) -> str:
    return ast.unparse(decorator.func if isinstance(decorator, ast.Call) else decorator)


def _plain(statement: ast.stmt, decorators: set[str]) -> ast.stmt:
    """The statement without `@define`. Any other decorator of a function would change what is defined."""
    if not isinstance(statement, ast.FunctionDef):
        return statement
    if others := _other_decorators(statement, decorators):
        raise ValueError(f"a definition cannot use {statement.name}, which has @{others[0]}")
    plain = copy.copy(statement)
    plain.decorator_list = []
    return plain


def _imported_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [node.module or "."]
    return [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
