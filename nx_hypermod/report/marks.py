"""The words and values that mark each community."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.splits import largest_in_each_row
from ..engine.arrays import Floats, Offsets
from ..models.attributes.attribute import Attribute
from ..models.attributes.column import summing
from ..models.attributes.numbers import Numbers
from ..models.attributes.tokens import Tokens

# A mean that is fewer standard deviations than this from that of all nodes is not high or low.
_CLEARLY_OFF = 0.5


class _Candidates(NamedTuple):
    """Of one attribute. Each has its community, and the nats by which it is beyond chance."""

    communities: Offsets
    nats: Floats
    text_of: Callable[[int], str]


def marks_of(
    attributes: Sequence[Attribute], labels: Offsets, count: int, most: int
) -> list[list[str]]:
    """For each of so many communities, the strongest first. An embedding has none to name."""
    found: list[list[tuple[float, str]]] = [[] for _ in range(count)]
    for own in attributes:
        if not own.counts or own.kind == "embedding":
            continue
        find = _tokens if isinstance(own.column, Tokens) else _numbers
        communities, nats, text_of = find(own, labels)
        # The best of so many would reach their log by chance.
        clear = np.flatnonzero(nats > np.log(len(nats) + 1))
        for place in clear[largest_in_each_row(communities[clear], clear, nats[clear], most)]:
            found[communities[place]].append((-nats[place], text_of(place)))
    return [list(dict.fromkeys(text for _, text in sorted(own)))[:most] for own in found]


def _tokens(attribute: Attribute, labels: Offsets) -> _Candidates:
    """Where c members have a token and e are due: ``c log(c / e) - c + e``, as for Poisson."""
    column = attribute.column
    assert isinstance(column, Tokens)
    table = (summing(labels) @ column.rows).tocoo()
    lengths, totals = (np.bincount(axis, table.data) for axis in (table.row, table.col))
    due = lengths[table.row] * totals[table.col] / totals.sum()
    is_common = (table.data > due) & (table.data > 1)
    seen, due, tokens = table.data[is_common], due[is_common], table.col[is_common]

    def text_of(place: int) -> str:
        value = attribute.values[tokens[place]]
        speaks_alone = attribute.kind != "category" and isinstance(value, str)
        return value if speaks_alone else f"{_name(attribute)}: {value}"

    return _Candidates(table.row[is_common], seen * np.log(seen / due) - seen + due, text_of)


def _numbers(attribute: Attribute, labels: Offsets) -> _Candidates:
    """Where n members have the mean z, in standard deviations: ``n z**2 / 2``."""
    column = attribute.column
    assert isinstance(column, Numbers)
    scores, counts = column.centred[:, 0], np.bincount(labels, column.has_value)
    totals = np.bincount(labels, scores) / scores[column.has_value].std()
    communities = np.flatnonzero((counts > 1) & (abs(totals) > _CLEARLY_OFF * counts))
    order = np.lexsort((attribute.values, labels))  # which puts the gaps last
    sizes = np.bincount(labels)
    middles = order[(sizes.cumsum() - sizes + counts // 2).astype(np.int64)[communities]]

    def text_of(place: int) -> str:
        side = "high" if totals[communities[place]] > 0 else "low"
        median = attribute.values[middles[place]]
        shown = median if isinstance(median, np.datetime64 | np.timedelta64) else f"{median:,.6g}"
        return f"{_name(attribute)}: {side} ({shown})"

    return _Candidates(communities, totals[communities] ** 2 / counts[communities] / 2, text_of)


def _name(attribute: Attribute) -> str:
    name = attribute.name
    return f"column {name}" if isinstance(name, int) else str(name)
