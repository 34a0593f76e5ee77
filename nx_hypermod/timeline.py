"""The Timeline type. Stored pickles name this module."""

import os
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from .algorithms.temporal.events import Event
from .convert.files.storage.saving import save
from .convert.names import Names
from .core.arguments import switch
from .drawing.alluvial import draw_alluvial
from .engine.garbage import collector_paused
from .report.brief import brief_history
from .report.history import History
from .report.pages.frame import PAGE_SUFFIXES, Heading
from .report.pages.timeline import timeline_page
from .report.tables import TABLE_SUFFIXES, checked_suffix, write_table
from .wording import counted

__all__ = ["Timeline"]

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
# The keys are the fields of `History`. Format 2 adds those that have defaults.
_FORMAT = 2


class Timeline:
    """What `temporal_communities` returns: the communities of each time, with ids that last.

    Ids count from 0, oldest first, and then largest. Its pickle holds the result and the nodes'
    attributes, and not the hyperedges.

    Examples
    --------
    >>> sales = hm.read("examples/seasons.csv", node="item", edge="order", edge_attrs="date")
    >>> timeline = hm.temporal_communities(sales, "date", period="quarter", seed=0)
    >>> isinstance(timeline, hm.Timeline), timeline.times
    (True, ['2024-Q1', '2024-Q2', '2024-Q3', '2024-Q4'])
    >>> "tent" in timeline.communities["2024-Q3"][timeline.labels["2024-Q3"]["tent"]]
    True
    """

    _found: History

    def __init__(self) -> None:
        raise TypeError("a Timeline is made by temporal_communities")

    @classmethod
    def _of(cls, found: History) -> "Timeline":
        timeline = cls.__new__(cls)
        timeline._found = found
        return timeline

    @property
    def times(self) -> list[Any]:
        """The times in order, with any periods between them that are empty."""
        return list(self._found.times)

    @cached_property
    def labels(self) -> dict[Any, dict[Any, int]]:
        """``{time: {node: id}}``, for the nodes that are active then."""
        return {time: dict(zip(nodes, ids, strict=True)) for time, nodes, ids in self._by_time()}

    @cached_property
    def communities(self) -> dict[Any, dict[int, set[Any]]]:
        """``{time: {id: set of nodes}}``, in order of id."""
        found = {}
        with collector_paused():
            for time, nodes, ids in self._by_time():
                found[time] = own = {label: set[Any]() for label in sorted(set(ids))}
                for node, label in zip(nodes, ids, strict=True):
                    own[label].add(node)
        return found

    @property
    def titles(self) -> dict[int, str]:
        """``{id: title}``, as in `summarize`, from all the members that each has ever had."""
        return dict(enumerate(self._found.titles_by(None)))

    @property
    def events(self) -> list[dict[str, Any]]:
        """A table of the changes of whole communities that chance would not make.

        At ``time``, the ``event`` is the "birth" or the "death" of ``community``, its "merge" into
        ``other``, or its "split" from ``other``. ``size`` and ``other_size`` are from just before a
        death or a merge, and from just after a birth or a split.
        """
        return list(map(dict, self._found.events))

    @property
    def coupling(self) -> float:
        """The chance that a node keeps its community into the next time, as given or learned."""
        return self._found.coupling

    @property
    def evidence(self) -> float:
        """The bits that the communities save against chance. Above 0, they are more than chance."""
        return self._found.evidence

    def write(
        self, path: str | os.PathLike[str], *, names: Names = None, titles: bool = False
    ) -> None:
        """Write a page to explore, or ``time``, ``node`` and ``community`` for each active node.

        The suffix is .html; or .csv, .tsv, .json or .xlsx. A further one such as .gz compresses the
        file. `names` is as in `summarize`, and gives a table the column ``name``. With `titles`, a
        table also has the ``title`` of each row's community.
        """
        titles = switch("titles", titles)
        if checked_suffix(path, (*PAGE_SUFFIXES, *TABLE_SUFFIXES)) in PAGE_SUFFIXES:
            heading = Heading.of("Communities through time", (), self._found.call)
            called, by_id = self._found.names_by(names), self._found.titles_by(names)
            save(path, timeline_page(self._found, called, by_id, heading))
            return
        columns = self._columns()
        if names is not None:
            called = self._found.names_by(names)
            columns["name"] = [called[v] for v in self._found.appearances[:, 1].tolist()]
        if titles:
            by_id = self._found.titles_by(names)
            columns["title"] = [by_id[own] for own in columns["community"]]
        write_table(columns, path)

    def draw(self, *, ax: Any = None, names: Names = None) -> Any:
        """Draw an alluvial diagram of the largest communities and their events, with matplotlib.

        Each has a lane, with its title. A bar is its size at one time, and a ribbon the nodes that
        stay or move. `ax` and `names` are as in `draw_communities`, and it returns the Axes.
        """
        found = self._found
        titles, noun = found.titles_by(names), found.nouns.node
        return draw_alluvial(ax, found.flows(), found.times, titles, found.events, noun)

    def write_events(
        self, path: str | os.PathLike[str], *, names: Names = None, titles: bool = False
    ) -> None:
        """Write the `events` as a table, in .csv, .tsv, .json or .xlsx.

        With `titles`, it has the columns ``title`` and ``other_title``, which say what the two
        communities are about. They are made from the nodes' `names`, as in `summarize`.
        """
        write_table(self._event_columns(switch("titles", titles), names), path)

    def _columns(self) -> dict[str, list[Any]]:
        at, nodes, ids = self._found.appearances.T.tolist()
        times, nodes = [self._found.times[i] for i in at], [self._found.nodes[i] for i in nodes]
        return {"time": times, "node": nodes, "community": ids}

    def _event_columns(self, with_titles: bool, names: Names = None) -> dict[str, list[Any]]:
        columns = {name: [row[name] for row in self._found.events] for name in Event._fields}
        if with_titles:
            by_id = dict(enumerate(self._found.titles_by(names)))
            for name, key in (("title", "community"), ("other_title", "other")):
                columns[name] = list(map(by_id.get, columns[key]))
        return columns

    def _by_time(self) -> Iterator[tuple[Hashable, list[Hashable], list[int]]]:
        times, nodes, rows = self._found[:3]
        bounds = rows[:, 0].searchsorted(np.arange(len(times) + 1, dtype=np.uint32))
        for time, start, end in zip(times, bounds[:-1], bounds[1:], strict=True):
            _, places, ids = rows[start:end].T.tolist()
            yield time, list(map(nodes.__getitem__, places)), ids

    def __repr__(self) -> str:
        return (
            f"<Timeline with {counted(len(self._found.times), 'time')}, "
            f"{counted(self._found.id_count, 'community')} and "
            f"{counted(len(self._found.events), 'event')}>"
        )

    def _repr_html_(self) -> str:
        return brief_history(self._found, repr(self)[1:-1]).html()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Timeline):
            return NotImplemented
        return (self.times, self.labels, self.events) == (other.times, other.labels, other.events)

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _FORMAT, **self._found._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _FORMAT:
            raise ValueError(
                f"this Timeline was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        self._found = History(**{name: state[name] for name in History._fields if name in state})
