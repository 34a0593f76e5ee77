"""Communities as a file: a table, a workbook, a graph or a page."""

import os
from collections.abc import Sequence
from typing import Any

from ..convert.communities import PartitionLike, community_positions
from ..convert.files.formats.graph_writing import GRAPH_WRITERS
from ..convert.files.storage.saving import save
from ..convert.files.storage.workbook_writing import Columns, workbook_of
from ..convert.names import Naming, node_names
from ..convert.provenance import provenance_of
from ..convert.vertex_columns import vertex_columns
from ..hypergraph import Hypergraph
from ..titles.partition import Namer
from .pages.frame import PAGE_SUFFIXES
from .summary import Table, summary_of
from .tables import TABLE_SUFFIXES, checked_suffix, table_content

# These hold more than a table does, and that takes the hypergraph and its partition.
EXPORT_SUFFIXES = ".xlsx", *GRAPH_WRITERS
SUFFIXES = *PAGE_SUFFIXES, *TABLE_SUFFIXES, *GRAPH_WRITERS


def write_communities(
    H: Hypergraph,
    communities: PartitionLike,
    path: str | os.PathLike[str],
    naming: Naming,
    with_titles: bool,
) -> None:
    """In the format that the suffix names."""
    suffix = checked_suffix(path, SUFFIXES)
    if suffix in PAGE_SUFFIXES:
        summary_of(H, communities, naming).to_html(path)
        return
    labels = community_positions(H._incidence, communities)
    positions = labels.tolist()
    columns: dict[str, Sequence[Any]] = {"node": H.nodes, "community": positions}
    is_export = suffix in EXPORT_SUFFIXES
    if not is_export and (called := node_names(H._incidence, naming.nodes)) != list(H.nodes):
        columns["name"] = called
    if with_titles:
        titles = Namer(H._incidence, naming, provenance_of(communities)).titles(labels)
        columns["title"] = [titles[position] for position in positions]
    if is_export:
        save(path, exported(H, communities, columns, naming, suffix))
    else:
        save(path, table_content(columns, suffix))


def exported(
    H: Hypergraph, communities: PartitionLike, columns: Columns, naming: Naming, suffix: str
) -> bytes:
    """A workbook or a graph, with any levels. ``columns`` is the table of the nodes."""
    incidence, levels = H._incidence, getattr(communities, "levels", ())
    own = vertex_columns(incidence, communities, levels, naming)
    if suffix in GRAPH_WRITERS:
        count = len(incidence.nodes) + len(incidence.edge_ids)
        if "type" not in columns and len(columns["node"]) > len(incidence.nodes):
            columns = _with_a_row_each(columns)
        others = [name for name in columns if name not in ("type", "node", *own)]
        own |= {x: [*columns[x], *[None] * (count - len(columns[x]))] for x in others}
        return GRAPH_WRITERS[suffix](incidence, suffix, own)
    summary, first = summary_of(H, communities, naming), len(incidence.nodes)
    nodes = dict(columns)
    if "type" not in columns:
        rows = list(map(incidence.node_index.__getitem__, columns["node"]))
        nodes |= {x: [own[x][row] for row in rows] for x in own if x not in columns}
    if nodes.get("name") == list(map(str, nodes["node"])):
        del nodes["name"]
    edges = _columns(summary.edges, ["edge", "name", "size", "home", "purity"])
    edges |= {name: own[name][first:] for name in own if name.startswith("level_")}
    sheets = {"nodes": nodes, "communities": _columns(summary.communities, ["id"])}
    return workbook_of(sheets | {"hyperedges": edges})


def _with_a_row_each(columns: Columns) -> Columns:
    """Where communities overlap, a node has a row for each. Its vertex lists them as text."""
    rows: dict[Any, list[int]] = {}
    for row, node in enumerate(columns["node"]):
        rows.setdefault(node, []).append(row)
    listed = [" ".join(str(columns["community"][row]) for row in own) for own in rows.values()]
    firsts = {name: [cells[own[0]] for own in rows.values()] for name, cells in columns.items()}
    return firsts | {"communities": listed}


def _columns(table: Table, otherwise: list[str]) -> dict[str, Sequence[Any]]:
    return {name: [row[name] for row in table] for name in (table[0] if table else otherwise)}
