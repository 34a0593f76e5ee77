"""Named tuples that compiled code passes as one argument.

Numba takes a tuple apart at each call, into seven arguments for every array in it. A helper of the
search would have hundreds, and writing those out is slow.
"""

from typing import Any, TypeVar

import numba
from numba.extending import models, register_model, typeof_impl

_Class = TypeVar("_Class", bound=type)


def passed_whole(named_tuple: _Class) -> _Class:
    """Mark a named tuple that is made in Python, and that many helpers take."""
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
