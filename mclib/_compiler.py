"""numba's compiler, less the work that gains a kernel nothing.

It builds on numba's internal interface, and `tests/test_kernels.py` fails if that moves.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba
from numba.core import codegen, compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.types import unliteral

_ENTRY = "_ZN7cpython5mclib"  # how the symbol starts through which Python calls a kernel


class _Library(codegen.JITCodeLibrary):
    """The code of one kernel. The kernels that it calls are optimized already, and join it last."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._kernels: dict[Any, Any] = {}

    def add_linking_library(self, library: Any) -> None:
        module = library._get_module_for_linking()
        if any(function.name.startswith(_ENTRY) for function in module.functions):
            self._kernels[library] = module
        else:
            super().add_linking_library(library)

    def _optimize_functions(self, module: Any) -> None:
        if module.name == "wrapper":  # it only unpacks the arguments: the final passes are enough
            module.data_layout = self._codegen._data_layout
        else:
            super()._optimize_functions(module)

    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        for module in self._kernels.values():
            self._final_module.link_in(module, preserve=True)


class Lean(compiler.Compiler):
    """The usual passes, into a `_Library`."""

    def define_pipelines(self) -> Any:
        state = self.state
        state.library = _Library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().define_pipelines()


def dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    """``numba.njit``, compiling once for each signature and not for each constant argument."""
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**options)(function)
    template = compiled.get_call_template
    compiled.get_call_template = lambda types, named: template(tuple(map(unliteral, types)), named)
    compiled.compile = _uncollected()(compiled.compile)
    return compiled


@contextmanager
def _uncollected() -> Iterator[None]:
    """Pause the garbage collector, which would search the compiler's objects again and again."""
    with global_compiler_lock:
        enabled = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if enabled:
                gc.enable()
