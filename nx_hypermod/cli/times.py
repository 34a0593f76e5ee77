"""``--time``: communities through time."""

import io
import os
import statistics
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

import numpy as np

from ..algorithms.comparison import Comparison, compare_communities
from ..algorithms.louvain.optimiser import search_options
from ..convert.files.storage.source import Source, content_of, faults_of, name_of
from ..convert.names import node_names
from ..convert.times.axis import Axis, Calendar, axis_of
from ..convert.times.forms import attribute_of_edges, question_times
from ..convert.times.periods import checked_period
from ..core.incidence import Incidence, positions, starts_of
from ..hypergraph import Hypergraph
from ..models.evidence.regions import sums
from ..report.pages.timeline import timeline_page
from ..temporal import checked_coupling, timeline_of
from ..timeline import Timeline
from ..wording import MAX_ROWS, Row, all_of, counted, text_table
from .inputs import hypergraph_of, source_of
from .names import edge_name_columns, name_columns, naming_of
from .partitions import Labels, labels_in
from .result import Result
from .summary import (
    TerminalOnly,
    agreement_in_words,
    evidence_explained,
    singletons_in_words,
    titles_in_words,
)


def timed_hypergraph(options: Namespace) -> tuple[Hypergraph, Axis]:
    """The hypergraph in FILE, and the time of each hyperedge."""
    calendar = Calendar(checked_period(options.period), options.dayfirst)
    incidence, axis = _timed(options, calendar)
    question_times(axis, calendar)
    return Hypergraph._from_incidence(incidence), axis


def through_time(axis: Axis, H: Hypergraph, options: Namespace, progress: bool) -> Result:
    """A row for each node at each of its times."""
    effort = 1 if options.effort is None else options.effort
    running = search_options(1, 1e-7, options.seed, effort, progress, options.jobs)
    truths = None if options.truth is None else _truths(options, H, axis)
    coupling = checked_coupling(options.coupling)
    timeline = timeline_of(H._incidence, axis, coupling, running, naming_of(options))
    summary = _described(timeline, options)
    if truths is not None:
        summary.append(_against(truths, timeline))
    history, columns = timeline._found, timeline._columns()
    titles, events = history.titles_by(None), timeline._event_columns(bool(options.titles))
    return Result(
        columns,
        summary,
        picture=lambda ax: timeline.draw(ax=ax),
        events=events,
        titles=titles,
        page=partial(timeline_page, history, node_names(H._incidence, options.names), titles),
    )


def _timed(options: Namespace, calendar: Calendar) -> tuple[Incidence, Axis]:
    """The rows of one id are a hyperedge in each period that has any, as a committee's may be."""
    source, node, edge = _rereadable(options.file), options.node, options.edge
    if node is None and edge is None and options.members is None:
        node, edge = "node", ["edge"]
    names, edge_names = name_columns(options), edge_name_columns(options)
    if edge and options.time not in edge:
        keyed = Namespace(**vars(options) | {"node": node, "edge": [*edge, options.time]})
        try:
            rows = hypergraph_of(keyed, names, edge_names, source())
        except ValueError:
            pass  # it is no such table; or a row lacks its time, which its hyperedge may yet have
        else:
            if options.transpose:
                raise ValueError("with --time, swap --node and --edge in place of --transpose")
            return _by_period(rows._incidence, calendar)
    incidence = hypergraph_of(options, names, [options.time, *edge_names], source())._incidence
    kept, ids, name = incidence.attributes.edges, incidence.edge_ids, options.time
    if isinstance(name, int):  # only a table has those, and it kept no other
        others = [*(options.edge_attrs or ()), *edge_names]
        name = next((key for row in kept.values() for key in row if key not in others), name + 1)
    values = attribute_of_edges(incidence, name)
    return incidence, axis_of(values, calendar, lambda edge: f"hyperedge {ids[edge]!r}")


def _rereadable(name: str) -> Callable[[], Source]:
    """A pipe can be read only once, so it is copied."""
    if name != "-" and (os.path.isfile(name) or not os.path.exists(name)):
        return lambda: name
    with faults_of(source := source_of(name)):
        content = content_of(source)

    def copy() -> Source:
        file = io.BytesIO(content)  # type: ignore[arg-type]
        file.name = name_of(source)
        return file

    return copy


def _by_period(rows: Incidence, calendar: Calendar) -> tuple[Incidence, Axis]:
    """Join the hyperedges of one id and period, at their mean weight. Each key ends in a time."""
    keys: list[tuple[Hashable, ...]] = list(rows.edge_ids)  # type: ignore[arg-type]
    ids = [key[0] if len(key) == 2 else key[:-1] for key in keys]
    axis = axis_of([key[-1] for key in keys], calendar, lambda row: f"hyperedge {ids[row]!r}")
    pairs = list(zip(ids, axis.places.tolist(), strict=True))
    index = positions(distinct := list(dict.fromkeys(pairs)))
    edges = np.array(list(map(index.__getitem__, pairs)))
    order = np.repeat(edges, rows.sizes).argsort(kind="stable")
    edge_rows = {int(edges[row]): own for row, own in rows.attributes.edges.items()}
    joined = replace(
        rows,
        edge_ids=tuple(own for own, _ in distinct),  # one of several periods repeats
        attributes=replace(rows.attributes, edges=edge_rows),
        starts=starts_of(np.bincount(edges, rows.sizes).astype(np.int64)),
        pins=rows.pins[order],
        weights=sums(rows.weights, edges) / sums(None, edges),
        pin_weights=None if rows.pin_weights is None else rows.pin_weights[order],
        headings=rows.headings._replace(edge=rows.headings.edge[:-1]),
    )
    return joined, axis._replace(places=np.array([place for _, place in distinct], np.uint32))


def _truths(options: Namespace, H: Hypergraph, axis: Axis) -> dict[Hashable, Labels]:
    """By time. A row that has no time holds for all of them."""
    found = labels_in(options.truth, H, options.encoding, may_omit=True, by_time=True)
    lasting = found[None]
    truths = {
        time: lasting | found[str(time)] if str(time) in found else lasting for time in axis.names
    }
    if not any(truths.values()):
        raise ValueError(f"{options.truth} has none of the data's times, such as {axis.names[0]}")
    return truths


def _agreement(first: Labels, second: Labels) -> Comparison | None:
    shared = {node: second[node] for node in first if node in second}
    return compare_communities(first, shared) if len(shared) > 1 else None


def _against(truths: dict[Hashable, Labels], timeline: Timeline) -> str:
    each = (_agreement(labels, truths[time]) for time, labels in timeline.labels.items())
    if not (known := list(filter(None, each))):
        return "The truth cannot be compared, since it has no two nodes of any one time."
    means = (statistics.fmean(getattr(x, name) for x in known) for name in ("ari", "ami"))
    return f"{agreement_in_words(*means)} Each is the mean over {counted(len(known), 'time')}."


def _described(timeline: Timeline, options: Namespace) -> list[str]:
    """The whole in words, and then a line for each time."""
    times, events = timeline.times, timeline.events
    sizes = [(i, len(group)) for own in timeline.communities.values() for i, group in own.items()]
    ids, of_several = {i for i, _ in sizes}, {i for i, size in sizes if size > 1}
    peaks = list(dict(sorted(sizes)).values())  # the last of each id is its largest
    titles = list(timeline.titles.values())
    kinds = Counter(row["event"] for row in events)
    how = "as learned from the data" if options.coupling is None else "as you gave it"
    changes = [counted(count, kind) for kind, count in sorted(kinds.items())] or ["no events"]
    return [
        f"With seed {options.seed}, the {counted(len(times), 'time')} from {times[0]} to "
        f"{times[-1]} gave {counted(len(ids), 'community')} in all"
        f"{singletons_in_words(len(ids - of_several))}.",
        titles_in_words(titles, peaks, timeline._found.nouns.node, "peak sizes"),
        evidence_explained(timeline.evidence),
        "The coupling, which is the chance that any node keeps its community from one time to the "
        f"next, is {timeline.coupling:.3f}, {how}.",
        f"The communities go through {all_of(changes)}."
        + " To save the list, pass --events FILE." * (bool(events) and options.events is None),
        *map(TerminalOnly, _time_by_time(timeline)),
    ]


def _time_by_time(timeline: Timeline) -> list[str]:
    rows: list[Row] = [
        ("time", "nodes", "communities", "events", "agreement with the time before (AMI)")
    ]
    events, last = Counter(row["time"] for row in timeline.events), Labels()
    for time, labels in timeline.labels.items():
        is_shown = len(rows) <= MAX_ROWS
        agreement = _agreement(labels, last) if is_shown else None
        counts = len(labels), len(timeline.communities[time]), events[time]
        ami = "" if agreement is None else f"{agreement.ami:z.2f}"
        rows.append((time, *(f"{count:,}" for count in counts), ami))
        last = labels or last
    return text_table(rows)
