"""The likely readings of a data frame."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..frames import Frame, column_names, column_position, shown_names
from .advice import Doubt, Reading
from .roles import SampledColumn, spelt, table_readings

SAMPLED_ROWS = 20_000
_MOST_COLUMNS = 200  # JSON may have a field for each word of an abstract
_TICKS = frozenset(("0", "1", "0.0", "1.0", "False", "True"))


def frame_readings(sample: Frame, node: Any, edge: Any) -> Iterator[list[Reading]]:
    """The likeliest first. Columns of ticks are a matrix, of which `from_table` has no reading."""
    header = sample.header[:_MOST_COLUMNS]
    columns = [
        SampledColumn.of(place, name, sample.column(place)) for place, name in enumerate(header)
    ]
    if not _are_ticks(columns):
        for variants in table_readings(columns, given_places(header, node, edge, 0)):
            yield [spelt(reading, header, None) for reading in variants]


def unnamed_columns(frame: Frame, opening: str = "") -> Doubt:
    """For a frame of which too little was said."""
    return Doubt(
        f"{opening}the table has the columns {shown_names(frame.header)}",
        otherwise="Name those that hold the nodes and the hyperedges, with node= and edge=. If it "
        "is a matrix with a row for each node, use from_incidence",
    )


def given_places(
    header: Sequence[Hashable] | None, node: Any, edge: Any, first: int
) -> dict[str, int]:
    """Where the caller's own columns stand, if they can be found."""
    places = {}
    for role, names in (("node", node), ("edge", edge)):
        with suppress(ValueError, TypeError, IndexError):
            name = column_names(names)[0]
            is_position = isinstance(name, int) and name not in (header or ())
            places[role] = name - first if is_position else column_position(header or (), name)  # type: ignore[operator]
    return places


def _are_ticks(columns: Sequence[SampledColumn]) -> bool:
    ticks = sum(_TICKS.issuperset(column.counts) for column in columns if column.counts)
    return ticks >= max(3, len(columns) / 2)
