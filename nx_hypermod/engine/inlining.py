"""Helpers whose code exists only within the kernels that call them.

Numba would optimise each by itself and make machine code of it, which is a sixth of the first
compilation. This rests on Numba's private parts, so only a known version may import it.
"""

from typing import Any

import numba
from numba.core import codegen, compiler


def inlined_only(function: Any, options: dict[str, Any]) -> Any:
    """Like ``numba.njit``."""
    dispatcher = numba.njit(pipeline_class=_Pipeline, **options)(function)
    template_for = dispatcher.get_call_template

    def for_any_value(arguments: Any, keywords: Any) -> Any:
        """Numba would compile it again for each constant that it is given."""
        return template_for(tuple(map(numba.types.unliteral, arguments)), keywords)

    dispatcher.get_call_template = for_any_value
    return dispatcher


class _Pipeline(compiler.Compiler):  # type: ignore[misc]
    """Numba's usual steps, which write into `_HelperCode`."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = _HelperCode(self.state.targetctx.codegen(), "helper")


class _HelperCode(codegen.JITCodeLibrary):  # type: ignore[misc]
    """It stays intermediate code, as nothing would call its machine code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return _Nowhere(self._codegen)


class _Nowhere:
    """A code generator, for code that is not in memory, and so has no environment to set."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def set_env(self, name: str, environment: Any) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)
