"""What shortens the first compilation. None of it changes what a kernel computes.

The parts that rest on Numba's private names are used only with versions that they are known to
work with. With any other, compiling only takes longer.
"""

from typing import Any, TypeVar

import numba
from numba.core import codegen, compiler
from numba.extending import models, register_model, typeof_impl

IS_KNOWN_NUMBA = numba.version_info.short <= (0, 68)

_Class = TypeVar("_Class", bound=type)


def passed_whole(named_tuple: _Class) -> _Class:
    """Mark a named tuple that is made in Python, and that many helpers take.

    Numba takes a tuple apart at each call, into seven arguments for every array in it.
    """
    typeof_impl.register(named_tuple, _typeof)
    return named_tuple


class _WholeTuple(numba.types.NamedTuple):  # type: ignore[misc]
    pass


def _typeof(value: Any, context: Any) -> _WholeTuple:
    return _WholeTuple([typeof_impl(field, context) for field in value], type(value))


@register_model(_WholeTuple)
class _OneArgument(models.TupleModel):  # type: ignore[misc]
    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    def from_argument(self, builder: Any, value: Any) -> Any:
        return value


def inlined_only(function: Any, options: dict[str, Any]) -> Any:
    """A dispatcher whose code exists only within the kernels that call it."""
    options = options | {"forceinline": True, "no_cpython_wrapper": True}
    if not IS_KNOWN_NUMBA:
        return numba.njit(**options)(function)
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
