"""What a partition remembers of the call that found it."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.incidence import Incidence
from ..engine.arrays import Ids
from ..models.attributes.attribute import Attribute
from ..search.constraints import Constraints

_MOST_ITEMS = 8  # of a value that is written out in a call


class Provenance(NamedTuple):
    """The data, the result and the constraints of one call."""

    incidence: Incidence
    labels: Ids  # numbered in the order of their first nodes
    evidence: float | None  # of the hyperedges alone, in bits, if it is known
    constraints: Constraints | None
    attributes: Sequence[Attribute] = ()
    call: str | None = None  # as `call_line` writes it

    @property
    def is_asked_for(self) -> bool:
        """Whether its scale was the caller's choice: by constraints, or as one of the levels."""
        return self.constraints is not None or (self.call or "").endswith("]")

    def describes(self, incidence: Incidence, labels: Ids) -> bool:
        """Whether these are the same hyperedges, weights and partition."""
        own = self.incidence
        return np.array_equal(self.labels, labels) and all(
            np.array_equal(getattr(own, name), getattr(incidence, name))
            for name in ("starts", "pins", "weights", "pin_weights")
        )


def call_line(function: Callable[..., Any], **arguments: Any) -> str:
    """A call as Python, without its defaults. The data, and any long value, stand as variables."""
    parameters, parts = inspect.signature(function).parameters, ["G"]
    for name, value in arguments.items():
        value, default = _plain(value), parameters[name].default
        if type(value) is not type(default) or value != default:
            parts.append(f"{name}={repr(value) if _is_literal(value) else name}")
    return f"hm.{function.__name__}({', '.join(parts)})"


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _is_literal(value: Any) -> bool:
    if type(value) in (list, tuple, dict):
        items = [*value, *value.values()] if isinstance(value, dict) else value
        return len(items) <= _MOST_ITEMS and all(map(_is_literal, items))
    return value is None or type(value) in (bool, int, float, str)


class WithProvenance(list[set[Any]]):
    """The part of `Communities` that the layers below it may know."""

    _provenance: Provenance | None = None


def provenance_of(communities: object) -> Provenance | None:
    """None for a partition in any other form."""
    return communities._provenance if isinstance(communities, WithProvenance) else None
