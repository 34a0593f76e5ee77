"""Merging the parts that one edge touches."""

from ..jit import helper
from .index import END, add_edge, find_edge, remove_edge
from .parts import Merging, code_of, link, part_count, stamp_parts, tax_on


@helper
def merge_parts(merging: Merging, edge: int) -> int:
    """Merge an edge's parts into the busiest; return how many edges are now in ``changed``.

    Only the other parts' edges are rewritten, so an edge is seldom rewritten often.
    """
    stamp, busiest = stamp_parts(merging, edge)
    survivor, count = merging.parts[busiest], 0
    merging.counters[0].parts -= part_count(merging, edge) - 1
    remove_edge(merging.edge_index, edge)
    end, merging.ends[edge] = merging.ends[edge], merging.starts[edge]
    for part in merging.pins[merging.starts[edge] : end]:
        if part != busiest:
            merging.parents[part] = busiest
            survivor.volume += merging.parts[part].volume
            count = _hand_over_edges(merging, part, busiest, stamp, count)
    survivor.tax = tax_on(merging, survivor.volume)
    return count


@helper
def _hand_over_edges(merging: Merging, part: int, survivor: int, stamp: int, count: int) -> int:
    incidence = merging.parts[part].first
    while incidence != END:
        edge, following = merging.incidence_edges[incidence], merging.next_incidences[incidence]
        if merging.edge_stamps[edge] != stamp and part_count(merging, edge) > 0:
            remove_edge(merging.edge_index, edge)
            listed = _rewrite(merging, edge, survivor, stamp)
            if part_count(merging, edge) > 0:
                count = _refile(merging, edge, stamp, count)
            if part_count(merging, edge) > 0 and not listed:
                link(merging, survivor, incidence)
        incidence = following
    return count


@helper
def _rewrite(merging: Merging, edge: int, survivor: int, stamp: int) -> bool:
    """Replace the stamped parts by the survivor; return whether it was among them."""
    start = end = merging.starts[edge]
    listed = False
    for part in merging.pins[start : merging.ends[edge]]:
        listed |= part == survivor
        if merging.parts[part].stamp != stamp:
            merging.pins[end] = part
            end += 1
    merging.counters[0].work += part_count(merging, edge)
    merging.pins[end] = survivor
    merging.ends[edge] = end + 1 if end > start else start
    return listed


@helper
def _refile(merging: Merging, edge: int, stamp: int, count: int) -> int:
    """Index a rewritten edge, or give its weight to a twin; return the length of ``changed``."""
    code = code_of(merging, edge)
    heir = find_edge(merging.edge_index, code)
    if heir == END:
        heir = edge
        add_edge(merging.edge_index, edge, code)
    else:
        merging.weights[heir] += merging.weights[edge]
        if merging.ranks[edge] < merging.ranks[heir]:
            merging.ranks[heir] = merging.ranks[edge]
        merging.heirs[edge], merging.ends[edge] = heir, merging.starts[edge]
    if merging.edge_stamps[heir] != stamp:
        merging.edge_stamps[heir], merging.arrived[heir] = stamp, 0.0
        merging.changed[count] = heir
        count += 1
    merging.arrived[heir] += merging.weights[edge]
    return count


@helper
def heir_of(merging: Merging, edge: int) -> int:
    """The edge that now stands for this one."""
    while merging.heirs[edge] != edge:
        merging.heirs[edge] = merging.heirs[merging.heirs[edge]]
        edge = merging.heirs[edge]
    return edge
