"""Values that say one thing several times, which must count as one observation."""

from collections.abc import Collection, Hashable, Sequence
from typing import Any

import numpy as np

from ...core.incidence import Incidence
from ...core.rounding import quantised
from ...core.splits import count_splits
from ...engine.arrays import Flags, Floats
from ...models.attributes.attribute import Attribute
from ...models.attributes.numbers import Numbers
from ...models.attributes.tokens import Tokens
from .encoding import matrix_attribute

# A hyperedge with more than this share of the nodes may hold like ones by chance.
_SMALL_EDGE = 0.1


def with_dummies_joined(
    columns: dict[Hashable, list[Any]], kept: Collection[Hashable]
) -> dict[Hashable, list[Any]]:
    """Neighbouring columns of 0 and 1 become one category, if no node has a 1 in two of them."""
    runs: list[list[Hashable]] = []
    taken = None
    for name, cells in columns.items():
        is_dummy = name not in kept and all(
            type(x) in (bool, int, float) and x in (0, 1) for x in cells
        )
        ones = np.array(cells, np.bool_) if is_dummy else None
        if ones is None or taken is None or (ones & taken).any():
            runs.append([name])
            taken = ones
        else:
            runs[-1].append(name)
            taken |= ones
    return dict(_joined(run, columns) if run[1:] else (run[0], columns[run[0]]) for run in runs)


def _joined(run: list[Hashable], columns: dict[Hashable, list[Any]]) -> tuple[Hashable, list[Any]]:
    """Its name and its cells. pandas calls a dummy such as "team_sales"."""
    name = str(run[0]).partition("_")[0]
    values = [*(str(own).removeprefix(f"{name}_") for own in run), "none"]
    if [own for own in columns if f"{own}_".startswith(f"{name}_")] != run:
        name, values = f"{run[0]} to {run[-1]}", [*map(str, run), "none"]
    ones = np.array([*map(columns.__getitem__, run), [1] * len(columns[run[0]])])
    return name, [values[place] for place in ones.argmax(axis=0)]


def without_copies(attribute: Attribute, incidence: Incidence) -> Attribute:
    """A text, a set of tags or a vector that only members of one hyperedge have is the hyperedge's.

    So it is with a paper's title. Its copies would seem to bear the hyperedge out, so one is kept.
    """
    column, rng = attribute.column, np.random.default_rng(0)
    if isinstance(column, Tokens) and attribute.kind != "category":
        rows = column.rows
        is_copy = _are_copies(rows @ rng.random(rows.shape[1]), np.diff(rows.indptr) > 1, incidence)
        if is_copy.any():
            rows = rows.multiply(~is_copy[:, None]).tocsr()
            return matrix_attribute(attribute.name, attribute.kind, rows, attribute.values)
    elif isinstance(column, Numbers) and attribute.kind == "embedding":
        marks = quantised(column.centred @ rng.random(column.centred.shape[1]))
        if (is_copy := _are_copies(marks, column.has_value, incidence)).any():
            values = np.where(is_copy[:, None], np.nan, column.values)
            return attribute._replace(column=Numbers(values, column.blur))
    return attribute


def _are_copies(marks: Floats, is_rich: Flags, incidence: Incidence) -> Flags:
    """Equal values have equal marks."""
    _, firsts, groups, sizes = np.unique(marks, True, True, True)
    is_repeated = is_rich & (sizes[groups] > 1)
    incidence = incidence.only_pins(
        is_repeated[incidence.pins]
        & np.repeat(incidence.sizes <= _SMALL_EDGE * len(marks), incidence.sizes)
    ).merged()
    _, held, counts = count_splits(incidence.pin_edges(), groups[incidence.pins])
    is_copy = np.isin(groups, held[counts == sizes[held]])
    is_copy[firsts] = False
    return is_copy


def discounted(attributes: Sequence[Attribute]) -> list[Attribute]:
    """Each number weighs 1 over the sum of its squared correlations, so two alike count as one."""
    numbers = {
        place: own.column.centred[:, 0]
        for place, own in enumerate(attributes)
        if own.kind == "number" and isinstance(own.column, Numbers) and own.column.centred.any()
    }
    if len(numbers) < 2:
        return list(attributes)
    alike = quantised((np.corrcoef(list(numbers.values())) ** 2).sum(axis=1)).tolist()
    weights = {place: 1 / total for place, total in zip(numbers, alike, strict=True)}
    return [own._replace(weight=weights.get(place, 1.0)) for place, own in enumerate(attributes)]
