"""The one call for data with times."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .algorithms.louvain.optimiser import SearchOptions, search_options
from .algorithms.temporal.events import events_of, oldest_first
from .algorithms.temporal.evident import appearances_of, most_evident_through_time, slices_of
from .convert.names import Names, Naming
from .convert.provenance import call_line
from .convert.times.axis import Axis, Calendar
from .convert.times.forms import timed_incidence
from .convert.times.periods import checked_period
from .core.arguments import probability, switch
from .core.incidence import Attrs, Incidence
from .models.projection.ties import ties_of
from .report.history import History
from .timeline import Timeline
from .titles.partition import Namer, housed_edges
from .titles.phrases import Members


def temporal_communities(
    G: Any,
    times: Any = None,
    *,
    period: str | float | None = None,
    coupling: float | None = None,
    effort: int = 1,
    seed: Any = None,
    dayfirst: bool | None = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
    edge_names: Names = None,
) -> Timeline:
    """Find the communities at each time, with ids that last, and the events in their lives.

    It learns how often nodes change their community. So a sparse time borrows from its neighbours,
    and a real change is kept. If no change adds evidence, every time gets the communities that
    `find_communities` finds in all the hyperedges together.

    Parameters
    ----------
    G : Hypergraph, graph, sparse matrix or collection of hyperedges
        As in `find_communities`. Without `times`, a list of those or ``{time: graph}``.
    times : sequence, ``{hyperedge: time}`` or the name of the hyperedges' attribute
        Numbers, text, or the dates of Python, NumPy, pandas or Polars.
    period : "hour", "day", "week", "month", "quarter", "year" or a number, optional
        Group dates by the calendar, or numbers into spans of this length. By default each distinct
        value is a time.
    coupling : float from 0 to 1, optional
        The chance that a node keeps its community from one time to the next. With 0 no time borrows
        from another, and with 1 all are pooled. By default it is learned, for each step.
    effort : int
        Try about this many times as many partitions.
    seed : int, random state or None
        The same seed gives the same result.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. It is needed only if no date in `times` settles that.
    nodes, weight, progress, n_jobs
        As in `find_communities`.
    edge_names
        As in `summarize`. They give the titles, where the nodes have only ids.

    Returns
    -------
    Timeline
        With ``.labels``, ``.communities``, ``.titles``, ``.events``, ``.coupling``,
        ``.write(path)`` and ``.draw()``.

    Warns
    -----
    NoStructureWarning
        If the result is no better than chance.
    MisreadingWarning
        If most times have only a hyperedge or two, and so need a `period`; or one seems a stray.

    Raises
    ------
    ValueError
        If a hyperedge has no time, or one that cannot be read, or could be read in two ways.

    Notes
    -----
    Text may be a date such as ``2024-12-31 08:26``, ``31/12/2024`` or ``Dec 31, 2024``, or a
    numbered name such as ``2024-Q4`` or ``week 7``. Other names, such as "before" and "after", work
    as the keys of graphs, or in an ordered categorical, and keep that order. A year of two digits
    must come last, and is from 1969 to 2068. A date with a time zone falls in the period that its
    own clock shows, so convert dates to one zone first if they should share a calendar.

    Weeks begin on Monday, and a span of numbers is named by its start. Empty periods stay in the
    timeline. The nodes of separate graphs are matched by label, and igraph's by name if they have
    one.

    A community that comes back from a pause gets its old id, with no event, and one that splits off
    again after a merge usually does too. If a handful of nodes return as a far larger community, it
    has their id and is listed as a birth. A result that is no better than chance has no events.

    Examples
    --------
    >>> sales = hm.read("examples/seasons.csv", node="item", edge="order", edge_attrs="date")
    >>> timeline = hm.temporal_communities(sales, "date", period="quarter", seed=0)
    >>> [len(communities) for communities in timeline.communities.values()]
    [3, 4, 5, 3]
    >>> [(row["time"], row["event"]) for row in timeline.events]
    [('2024-Q2', 'birth'), ('2024-Q3', 'split'), ('2024-Q4', 'death'), ('2024-Q4', 'merge')]
    """
    options = search_options(1, 1e-7, seed, effort, progress, n_jobs)
    dayfirst = None if dayfirst is None else switch("dayfirst", dayfirst)
    coupling = checked_coupling(coupling)
    incidence, axis = timed_incidence(
        G, times, Calendar(checked_period(period), dayfirst), nodes, weight
    )
    call = call_line(
        temporal_communities,
        times=times,
        period=period,
        coupling=coupling,
        dayfirst=dayfirst,
        nodes=nodes,
        weight=weight,
        effort=effort,
        seed=seed,
    )
    return timeline_of(incidence, axis, coupling, options, Naming(None, edge_names), call)


def checked_coupling(coupling: Any) -> float | None:
    """None, or a chance."""
    return None if coupling is None else probability("coupling", coupling)


def timeline_of(
    incidence: Incidence,
    axis: Axis,
    coupling: float | None,
    options: SearchOptions,
    naming: Naming,
    call: str | None = None,
) -> Timeline:
    """For hyperedges whose times have been read."""
    if len(incidence.pins) == 0:
        nothing = np.zeros((0, 3), np.uint32)
        found = History(axis.names, (), nothing, [], 1.0 if coupling is None else coupling, 0.0)
        return Timeline._of(found._replace(call=call))
    namer = Namer(incidence, naming, None)  # which refuses bad names before the search
    filled = np.unique(axis.places[incidence.sizes > 0])
    edge_times = filled.searchsorted(axis.places).astype(np.uint32)
    slices = slices_of(incidence, edge_times)
    labels, bits, coupling = most_evident_through_time(incidence, slices, coupling, options)
    labels = oldest_first(slices, labels)
    order = slices.times.argsort(kind="stable")
    rows = np.c_[filled[slices.times], slices.nodes, labels][order]
    leads = ties_of(slices.counted, labels.astype(np.int64), outward=False).excesses()[order]
    events = [
        event._asdict() | {"time": axis.names[filled[event.time]]}
        for event in (events_of(slices, labels) if bits > 0 else [])
    ]
    found = History(axis.names, incidence.nodes, rows, events, coupling, bits)._replace(
        leads=leads.astype(np.float32),
        node_attributes=_plain_attributes(incidence),
        headings=tuple(incidence.headings),
        call=call,
    )

    def housed() -> Members:
        return housed_edges(appearances_of(incidence, edge_times)[0], labels.astype(np.int64))

    titles = namer.of_members(found.members(), found.id_count, housed)
    return Timeline._of(found._replace(titles=titles))


def _plain_attributes(incidence: Incidence) -> dict[int, Attrs]:
    """Those of the nodes that could be names. Any other object might not pickle."""
    return {
        place: {key: x for key, x in row.items() if isinstance(x, str | int | float)}
        for place, row in incidence.attributes.nodes.items()
    }
