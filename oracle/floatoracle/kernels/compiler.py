"""Numba's compiler, without the work that kernels do not need.

Numba optimises every function that a kernel calls and makes machine code for it, and then does both again
in each caller. Here such a piece stays LLVM IR, and only the whole kernel is optimised and made into code.
"""

from __future__ import annotations

import contextlib
import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from types import BuiltinFunctionType
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core import codegen, compiler, typed_passes, untyped_passes
from numba.core.registry import cpu_target

# These serve `with` blocks, comprehensions, array expressions, reference counts and `inspect_types`.
_NEEDLESS_PASSES = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    typed_passes.NopythonRewrites,
    typed_passes.IRLegalization,
    typed_passes.AnnotateTypes,
)
_WRAPPER_PREFIX = "_ZN7cpython"  # of the function through which Python calls a kernel

_operator_signatures: dict[tuple[Any, ...], Any] = {}


class KernelCompiler(compiler.Compiler):  # type: ignore[misc]
    """Numba's passes, but for those that only code which allocates memory needs."""

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0] not in _NEEDLESS_PASSES]
        return [pipeline]


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """The LLVM IR of one function. It is a kernel if Python can call it, and a piece if not."""

    _is_piece = False  # a library from the cache is never one

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.name.startswith(_WRAPPER_PREFIX):  # it is long, and runs once for a whole batch
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        """Simplify a little, so that there is less to copy into each caller."""
        module.data_layout = self._codegen._data_layout
        passes = llvm.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, self._codegen._pass_builder())
        # LLVM would copy these into their callers before it simplified them, and their loops would be slower.
        for function in module.functions:
            if not function.is_declaration and any(b"alwaysinline" in words for words in function.attributes):
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def finalize(self) -> None:
        defined = [function for function in self._final_module.functions if not function.is_declaration]
        if any(function.name.startswith(_WRAPPER_PREFIX) for function in defined):
            self._link_callees(self._final_module)
            self._linking_libraries: list[Any] = []
            super().finalize()
            return
        for function in defined:
            if function.linkage == llvm.Linkage.external:
                function.linkage = llvm.Linkage.linkonce_odr
        self._is_piece = self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """The function with all that it calls. Of a piece, only a user's own Numba code asks for that."""
        if not self._is_piece:
            return super()._get_module_for_linking()
        self._link_callees(whole := self._final_module.clone())
        return whole

    def _link_callees(self, module: Any) -> None:
        """Callers go first, since the linker takes only the functions that are called so far."""
        for callee in reversed(_callees_first(self, {})):
            own = callee._final_module if _is_piece(callee) else callee._get_module_for_linking()
            module.link_in(own, preserve=True)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr:  # this copy of a piece is the kernel's own
                function.linkage = llvm.Linkage.internal
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _is_piece(library: Any) -> bool:
    return isinstance(library, _Library) and library._is_piece


def _callees_first(library: Any, found: dict[Any, None]) -> dict[Any, None]:
    """The libraries that one needs, each after those that it needs in turn."""
    for callee in library._linking_libraries:
        if callee not in found:
            if _is_piece(callee):
                _callees_first(callee, found)
            found[callee] = None
    return found


def _set_environment(generator: Any, name: str, environment: Any) -> None:
    """Tell compiled code where its Python objects are. A piece has no code to tell."""
    if generator._engine.is_symbol_defined(name):
        type(generator).set_env(generator, name, environment)


def _resolve_call(
    resolve: Callable[..., Any], function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Any:
    """The signature of a call. Numba would try every rule for arrays on each `+` of two words, each time."""
    if keywords or not isinstance(function, BuiltinFunctionType | types.Function):
        return resolve(function, arguments, keywords)
    if _operator_signatures.get(key := (function, *arguments)) is None:
        _operator_signatures[key] = resolve(function, arguments, keywords)
    return _operator_signatures[key]


@contextlib.contextmanager
def replaced(owner: object, attributes: Mapping[str, Any]) -> Iterator[None]:
    """Give an object these attributes for the block."""
    present = vars(owner)
    earlier = {name: present[name] for name in attributes if name in present}
    present.update(attributes)
    try:
        yield
    finally:
        for name in attributes:
            del present[name]
        present.update(earlier)


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Put off the garbage collector, which would look over the compiler's many objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def compile_whole(compile_for: Callable[..., Any], *signature: Any) -> Any:
    """Run Numba's compiler for a kernel, whose pieces stay IR. The caller holds the compiler's lock."""
    cpu_target.target_context.refresh()  # its run-time library is no piece, so that is made first
    generator, typing = cpu_target.target_context.codegen(), cpu_target.typing_context
    with (
        _without_collecting(),
        replaced(generator, {"_library_class": _Library, "set_env": partial(_set_environment, generator)}),
        replaced(typing, {"resolve_function_type": partial(_resolve_call, typing.resolve_function_type)}),
    ):
        return compile_for(*signature)


# CPython maps a new block of stack whenever a call overflows the last, and unmaps it on return. The compiler
# goes to and fro across those edges. A frame this large gets a block with as much again for its callees.
compile_whole.__code__ = compile_whole.__code__.replace(co_stacksize=1 << 16)
