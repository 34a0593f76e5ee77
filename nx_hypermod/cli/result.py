"""What a task found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..hypergraph import Hypergraph
from ..report.pages.frame import Heading
from ..wording import Nouns
from .summary import Partition


@dataclass
class Result:
    """Rows to write, and lines to say."""

    columns: dict[str, list[Any]]
    summary: list[str]
    partition: tuple[Hypergraph, Partition] | None = None  # to draw
    picture: Callable[[Any], object] | None = None  # draws on some axes, in place of the partition
    warnings: Sequence[str] = ()
    events: dict[str, list[Any]] | None = None  # the columns of a second table
    titles: Sequence[str] = ()  # by community
    nouns: Nouns = field(default=Nouns("node", "hyperedge"))
    page: Callable[[Heading], str] | None = None  # in place of the partition's
