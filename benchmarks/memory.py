"""Bytes for each incidence: of a hypergraph, of what a Dask worker is sent, and of a search.

python benchmarks/memory.py [DATA]
"""

import pickle
import sys
import tempfile
from functools import partial
from pathlib import Path

import cloudpickle
from common import apart, load, peak_megabytes, print_header, print_row

import nx_hypermod as hm
from nx_hypermod.algorithms.flow.kinds import FlowModel, checked_kind
from nx_hypermod.algorithms.louvain.optimiser import modularity_of
from nx_hypermod.models.rules import checked_rule, credit_table
from nx_hypermod.search.iterated.prepared import prepare


def peak_of_search(path: Path, options: dict) -> float:
    """The bytes that a hypergraph and its search add to a process."""
    hm.hyper_louvain([range(9)] * 999, **options)
    before = peak_megabytes()
    hm.hyper_louvain(pickle.loads(path.read_bytes()), seed=0, **options)
    return (peak_megabytes() - before) * 1e6


def main(name: str = "planted-100000") -> None:
    H = load(name)
    incidence = H._incidence
    prepared = prepare(modularity_of(incidence, partial(credit_table, checked_rule("strict"))))
    space = prepared.model.space
    sizes = {
        "a Hypergraph, without its labels": incidence.starts.nbytes
        + incidence.pins.nbytes
        + incidence.weights.nbytes,
        "sent to a worker": len(cloudpickle.dumps(prepared)),
        "sent by flow_communities": len(
            cloudpickle.dumps(FlowModel(incidence, checked_kind("hyperedge")))
        ),
        "held between runs": sum(
            getattr(field, "nbytes", 0) for field in (*space.level, *space.layout)
        ),
    }
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "data.pickle").write_bytes(pickle.dumps(H))
        sizes["the peak of one search"] = apart(peak_of_search, path, {})
        sizes["the peak of one search on two threads"] = apart(peak_of_search, path, {"n_jobs": 2})
        sizes["the peak with effort=4 on two threads"] = apart(
            peak_of_search, path, {"effort": 4, "n_jobs": 2}
        )
    print_header("what", "bytes")
    for what, size in sizes.items():
        print_row(what, f"{size / len(incidence.pins):.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
