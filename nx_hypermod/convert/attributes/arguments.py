"""From ``attributes=``, ``attribute_kinds=`` and ``attribute_key=`` to the model's attributes."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ...core.incidence import Incidence
from ...core.labels import library_of
from ...core.weights import NUMBER_TYPES
from ...models.attributes.attribute import Attribute
from ..frames import column_position, is_frame
from .forms import FEW_COLUMNS, FEW_NAMED_COLUMNS, UNNAMED, Given, numbered, read_form
from .kinds import KINDS, Kind, column_attribute, matrix_of_kind
from .redundancy import discounted, with_dummies_joined, without_copies

Kinds: TypeAlias = Mapping[Any, Kind] | Kind | None


def node_attributes(
    incidence: Incidence, given: Any, kinds: Kinds, key: Hashable | None, order: Any
) -> list[Attribute]:
    """The user's arguments, checked. ``order`` is ``nodes=``, which the rows of a matrix follow."""
    if key is not None and not is_frame(given):
        raise ValueError("attribute_key= names a column of attributes=, which must be a data frame")
    if given is None and kinds is not None:
        raise ValueError("attribute_kinds= needs attributes=")
    if given is None or not incidence.nodes:
        return []
    named = list(kinds) if isinstance(kinds, Mapping) else []
    found = _with_matrix_settled(read_form(incidence, given, key, order, named), kinds)
    names = [*found.columns, *[UNNAMED] * (found.matrix is not None)]
    if not names:
        raise ValueError("attributes= holds no attribute, beside any key; pass None for none")
    chosen: dict[Hashable, Any] = dict.fromkeys(found.categories, "category")
    chosen |= _checked_kinds(kinds, names)
    attributes = [
        column_attribute(name, cells, chosen.get(name), incidence.nodes)
        for name, cells in with_dummies_joined(found.columns, chosen).items()
    ]
    if found.matrix is not None:
        own = chosen.get(UNNAMED), incidence.nodes, found.header
        attributes.append(matrix_of_kind(UNNAMED, found.matrix, *own))
    return discounted([without_copies(own, incidence) for own in attributes])


def _with_matrix_settled(given: Given, kinds: Kinds) -> Given:
    """A narrow matrix is so many columns, and a great many columns of numbers are a matrix."""
    if (matrix := given.matrix) is not None:
        whole = kinds.get(UNNAMED) if isinstance(kinds, Mapping) else kinds
        if whole in ("tags", "text", "embedding") or not (whole or matrix.shape[1] <= FEW_COLUMNS):
            return given
        if (is_sparse := library_of(matrix) == "scipy") and matrix.shape[1] > FEW_NAMED_COLUMNS:
            raise ValueError(f"a wide sparse matrix is 'tags' or an 'embedding', not {whole!r:.60}")
        columns = numbered(matrix.toarray() if is_sparse else matrix, given.header)
        return Given(given.columns | columns, categories=given.categories)
    named = {*given.categories, *(kinds if isinstance(kinds, Mapping) else ())}
    numeric = {
        name: cells
        for name, cells in given.columns.items()
        if name not in named
        and all(issubclass(kind, (*NUMBER_TYPES, type(None))) for kind in set(map(type, cells)))
    }
    is_whole = kinds in ("tags", "embedding") and len(numeric) > 1
    if not is_whole and (len(numeric) <= FEW_NAMED_COLUMNS or isinstance(kinds, str)):
        return given
    rest = {name: cells for name, cells in given.columns.items() if name not in numeric}
    return Given(rest, np.array(list(numeric.values()), float).T, list(numeric), given.categories)


def _checked_kinds(kinds: Kinds, names: list[Hashable]) -> dict[Hashable, Any]:
    if isinstance(kinds, Mapping):
        chosen = {names[column_position(names, name)]: kind for name, kind in kinds.items()}
    else:
        chosen = {} if kinds is None else dict.fromkeys(names, kinds)
    for kind in chosen.values():
        if not isinstance(kind, str) or kind not in KINDS:
            raise ValueError(
                f"a kind of attribute is one of {', '.join(map(repr, KINDS))}, not {kind!r:.60}"
            )
    return chosen
