"""What an exported graph says of each vertex: its community, its levels and its name."""

from collections.abc import Sequence
from typing import Any

from ..core.incidence import Incidence
from .communities import PartitionLike, positions_of_both
from .names import Naming, hyperedge_names, node_names
from .sides import homes_for_all


def vertex_columns(
    incidence: Incidence,
    communities: PartitionLike,
    levels: Sequence[PartitionLike],
    naming: Naming,
) -> dict[str, Sequence[Any]]:
    """Each has the nodes and then the hyperedges. A hyperedge is in its home."""

    def positions(partition: PartitionLike) -> list[int]:
        labels, given = positions_of_both(incidence, partition)
        return [*labels.tolist(), *homes_for_all(incidence, labels, given).tolist()]

    called = *node_names(incidence, naming.nodes), *hyperedge_names(incidence, naming)
    columns: dict[str, Sequence[Any]] = {"community": positions(communities)}
    columns["name"] = list(map(str, called))
    return columns | {f"level_{place}": positions(own) for place, own in enumerate(levels)}
