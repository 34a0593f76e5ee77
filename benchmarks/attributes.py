"""What attributes add to `find_communities`, and what they cost, beside k-means on them alone.

python benchmarks/attributes.py FOLDER ... planted-100000 sparse-100000

A folder has hyperedges.txt, labels.txt and attributes.npz, with a row for each node. A planted
hypergraph's nodes get 50 words each, out of 20,000. A sparse one has two hyperedges for each
node, where the other has ten.
"""

import argparse
import time
import warnings
from pathlib import Path
from statistics import median

import numpy as np
from common import known_groups, load, print_header, print_row
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import adjusted_mutual_info_score
from sklearn.preprocessing import normalize

import nx_hypermod as hm

WORDS, VOCABULARY, TOPIC_WORDS, ON_TOPIC = 50, 20_000, 100, 0.25
# Below so many nodes, a figure is the median of three seeds.
SMALL = 10_000


def planted_words(groups: np.ndarray):
    """Some from the topic of the node's group, and the rest by Zipf's law."""
    rng, shape = np.random.default_rng(0), (len(groups), WORDS)
    topics = rng.integers(VOCABULARY, size=(groups.max() + 1, TOPIC_WORDS))
    odds = 1 / np.arange(1, VOCABULARY + 1)
    words = np.where(
        rng.random(shape) < ON_TOPIC,
        topics[groups[:, None], rng.integers(TOPIC_WORDS, size=shape)],
        rng.choice(VOCABULARY, shape, p=odds / odds.sum()),
    )
    places = np.repeat(np.arange(len(groups), dtype="i4"), WORDS), words.ravel().astype("i4")
    return sparse.csr_array((np.ones(words.size), places), (len(groups), VOCABULARY))


def attributed(name: str):
    """The hypergraph, the known group of each node, and a row of attributes for each."""
    whole = name.replace("sparse-", "planted-")
    H, known = load(whole), known_groups(whole)
    if name != whole:
        H, planted = hm.planted_hypergraph(len(H), 2 * len(H), p_in=0.6, seed=0)
        known = hm.to_labels(H, planted)
    H = hm.Hypergraph(H.edges.values(), nodes=sorted(H))
    groups = np.unique([known[node] for node in H], return_inverse=True)[1]
    if not Path(name).is_dir():
        return H, groups, planted_words(groups)
    rows = sparse.csr_array(sparse.load_npz(Path(name) / "attributes.npz"))
    return H, groups, rows[np.array(H.nodes) - 1]


def k_means(rows, count: int, seed: int) -> np.ndarray:
    """On 64 singular vectors of tf-idf, at unit length. Counting repeats of a word does worse."""
    points = TruncatedSVD(64, random_state=seed).fit_transform(
        TfidfTransformer().fit_transform(rows.sign())
    )
    tries = 10 if len(points) < SMALL else 1
    return KMeans(count, n_init=tries, random_state=seed).fit_predict(normalize(points))


def measure(H: hm.Hypergraph, groups: np.ndarray, rows, seed: int) -> list[float]:
    """The AMI in each way, and the seconds of three."""
    count, seconds = int(groups.max()) + 1, []

    def timed(function, *arguments, **options):
        start = time.perf_counter()
        result = function(*arguments, **options)
        seconds.append(time.perf_counter() - start)
        return result

    def score(found) -> float:
        labels = list(found.labels.values()) if isinstance(found, list) else found
        return adjusted_mutual_info_score(groups, labels)

    plain = timed(hm.find_communities, H, seed=seed)
    both = timed(hm.find_communities, H, attributes=rows, seed=seed)
    rival = timed(k_means, rows, count, seed)
    told = [
        hm.find_communities(H, attributes=x, n_communities=count, seed=seed) for x in (None, rows)
    ]
    best_level = max(map(score, both.levels))
    return [*map(score, (told[0], rival, told[1], plain, both)), best_level, *seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="+")
    names = parser.parse_args().names
    warnings.simplefilter("ignore", hm.NoStructureWarning)
    measure(*attributed("planted-1000"), 0)  # so that compiling is not timed
    told, untold = ("hyperedges", "k-means", "both"), ("hyperedges", "both", "both, best level")
    times = "hyperedges, s", "both, s", "k-means, s"
    print_header("data", *(f"told: {x}" for x in told), *untold, *times, "ratio")
    for name in names:
        H, groups, rows = attributed(name)
        runs = [measure(H, groups, rows, seed) for seed in range(3 if len(H) < SMALL else 1)]
        *scores, plain, both, rival = map(median, zip(*runs, strict=True))
        times = (f"{x:.3g}" for x in (plain, both, rival))
        print_row(Path(name).name, *(f"{x:.2f}" for x in scores), *times, f"{both / plain:.1f}")


if __name__ == "__main__":
    main()
