"""What `temporal_communities` finds."""

import random
from statistics import fmean

import pytest

import nx_hypermod as hm
from nx_hypermod.search import tuning
from tests.samples import merging_and_splitting, random_edges, runs_of, shared_path, timed_edges


def churning(share, seed=0, n=200, times=10):
    """At each time, this share of the nodes trade places among four groups."""
    rng, nodes, found = random.Random(seed), list(range(n)), []
    for _ in range(times):
        places = rng.sample(range(n), int(share * n))
        for place, node in zip(places, [nodes[i] for i in places[1:] + places[:1]], strict=True):
            nodes[place] = node
        found.append([nodes[i::4] for i in range(4)])
    return found


def mean_ami(labels_at, groups_by_time):
    return fmean(hm.compare_communities(labels_at(t), x).ami for t, x in enumerate(groups_by_time))


def kinds(timeline):
    return [(row["time"], row["event"]) for row in timeline.events]


def follow(groups_by_time, seed=0, **options):
    return hm.temporal_communities(*timed_edges(groups_by_time, seed=seed), seed=0, **options)


@pytest.mark.parametrize("seed", range(4))
def test_a_merge_and_a_split_are_found_at_their_times_with_their_sizes(seed):
    timeline = follow(groups := merging_and_splitting(), seed)
    assert kinds(timeline) == [(3, "merge"), (6, "split")]
    assert mean_ami(timeline.labels.get, groups) > 0.95
    merge, split = timeline.events
    for row, seen in ((merge, timeline.communities[2]), (split, timeline.communities[6])):
        sizes = [len(seen[row[name]]) for name in ("community", "other")]
        assert [row["size"], row["other_size"]] == sizes == pytest.approx([20, 20], abs=3)
    assert merge["community"] not in timeline.communities[3]
    assert split["community"] not in timeline.communities[5]


@pytest.mark.parametrize("seed", range(3))
def test_a_birth_and_a_death_are_found_and_a_pause_is_neither(seed):
    a, b, early, late, pausing = runs_of(20, 100, list)
    groups = [
        [a, b] + [early] * (t < 5) + [late] * (t >= 2) + [pausing] * (t != 3) for t in range(8)
    ]
    timeline = follow(groups, seed)
    assert kinds(timeline) == [(2, "birth"), (5, "death")]
    assert len(set().union(*timeline.communities.values())) == 5


@pytest.mark.parametrize("share", [0, 0.05, 0.25])
@pytest.mark.parametrize("seed", range(2))
def test_churn_makes_no_events_and_its_rate_is_learned(share, seed):
    timeline = follow(churning(share, seed), seed)
    assert timeline.events == []
    assert all(list(own) == [0, 1, 2, 3] for own in timeline.communities.values())
    assert timeline.coupling == pytest.approx(1 - share, abs=0.05)


@pytest.mark.parametrize(("share", "per_node"), [(0.05, 0.5), (0.2, 1)])
def test_borrowing_beats_pooling_and_taking_each_time_alone(share, per_node):
    data = timed_edges(groups := churning(share), per_node, noise=0.35)
    learned, apart, pooled = (
        mean_ami(hm.temporal_communities(*data, coupling=coupling, seed=0).labels.get, groups)
        for coupling in (None, 0, 1)
    )
    assert learned > max(apart, pooled) + 0.05


def test_an_upheaval_is_not_smoothed_away():
    before, after = runs_of(25, 100, list), [list(range(i, 100, 4)) for i in range(4)]
    timeline = follow(groups := [before] * 4 + [after] * 4)
    assert min(hm.compare_communities(timeline.labels[t], groups[t]).ami for t in (3, 4)) > 0.9
    assert {time for time, _ in kinds(timeline)} == {4}


def test_an_id_outlives_all_of_its_first_nodes():
    groups = [[[(side, v) for v in range(2 * t, 2 * t + 20)] for side in "abc"] for t in range(25)]
    timeline = follow(groups)
    assert timeline.events == []
    ids = {(side, labels[side, v]) for labels in timeline.labels.values() for side, v in labels}
    assert len({label for _, label in ids}) == 3
    assert mean_ami(timeline.labels.get, groups) > 0.95


def test_a_coupling_of_one_is_the_pooled_partition():
    edges, times = timed_edges(merging_and_splitting())
    timeline = hm.temporal_communities(edges, times, coupling=1, seed=3)
    lasting = {node: label for own in timeline.labels.values() for node, label in own.items()}
    assert hm.compare_communities(lasting, hm.find_communities(edges, seed=3)).ari == 1
    assert all(own.items() <= lasting.items() for own in timeline.labels.values())


@pytest.mark.parametrize("seed", range(3))
def test_noise_gets_a_warning_and_no_events(seed):
    with pytest.warns(hm.NoStructureWarning):
        timeline = follow([[list(range(80))]] * 6, seed)
    assert timeline.events == []
    assert timeline.evidence <= 0


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
@pytest.mark.filterwarnings("ignore::nx_hypermod.MisreadingWarning")
@pytest.mark.parametrize("coupling", [None, 0, 0.7, 1])
@pytest.mark.parametrize("seed", range(12))
def test_each_node_has_a_label_at_just_the_times_when_it_is_active(seed, coupling):
    rng = random.Random(seed)
    edges, weights = random_edges(seed, edges=rng.choice([1, 3, 40]), largest=rng.choice([1, 3, 7]))
    edges, weights = [*edges, [], [0]], [*weights, 1, 0]
    times = [rng.randrange(1 + seed) for _ in edges]
    H = hm.Hypergraph(edges, weights=weights)
    timeline = hm.temporal_communities(H, times, coupling=coupling, seed=seed)
    assert timeline.times == sorted(set(times))
    for time, labels in timeline.labels.items():
        own = (edge for edge, at in zip(edges, times, strict=True) if at == time)
        assert labels.keys() == set().union(*own)
        assert labels == {v: i for i, group in timeline.communities[time].items() for v in group}
    ids = list(dict.fromkeys(i for own in timeline.communities.values() for i in own))
    assert ids == list(range(len(ids)))


def test_no_data_is_an_empty_timeline():
    for timeline in (hm.temporal_communities([], []), hm.temporal_communities({})):
        assert (timeline.labels, timeline.events) == ({}, [])


def test_threads_and_progress_change_nothing(monkeypatch, capsys):
    monkeypatch.setattr(tuning, "PINS_PER_PART", 300)
    alone = follow(merging_and_splitting(), effort=2)
    assert capsys.readouterr().err == ""
    assert follow(merging_and_splitting(), effort=2, n_jobs=2, progress=True) == alone
    assert capsys.readouterr().err != ""


@pytest.mark.parametrize(
    "options",
    [
        {"coupling": 2},
        {"coupling": "high"},
        {"effort": 0},
        {"period": 0},
        {"period": "fortnight"},
        {"dayfirst": "yes"},
    ],
    ids=str,
)
def test_a_bad_argument_is_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        hm.temporal_communities([[1, 2]], [0], **options)


def test_a_schools_classes_last_through_its_lunch_hours():
    folder = shared_path("data/primary-school-hours")
    classes = dict(enumerate((folder / "labels.txt").read_text().split(), 1))
    hours = (folder / "times.txt").read_text().split()
    timeline = hm.temporal_communities(hm.read(folder / "hyperedges.txt"), hours, seed=0)
    assert min(hm.compare_communities(x, classes).ami for x in timeline.labels.values()) > 0.85


@pytest.mark.parametrize("whole", [1, 3, 5])
def test_the_only_community_can_split_and_the_only_two_can_merge(whole):
    a, b = runs_of(20, 40, list)
    groups = [[a + b]] * whole + [[a, b]] * (6 - whole)
    for own, event in ((groups, (whole, "split")), (groups[::-1], (6 - whole, "merge"))):
        assert kinds(hm.temporal_communities(*timed_edges(own, per_node=5), seed=0)) == [event]


@pytest.mark.parametrize("share", [0.03, 0.2, 0.6])
def test_every_clear_move_is_kept_even_the_latest_and_the_briefest(share):
    groups = churning(share, n=100, times=6)
    timeline = hm.temporal_communities(*timed_edges(groups, per_node=8, noise=0), seed=0)
    assert mean_ami(timeline.labels.get, groups) == 1


def test_visitors_keep_their_labels():
    homes = runs_of(25, 100, list)
    with_guests = [
        [own[3 * t :][3:] + own[: 3 * t] + homes[i - 1][3 * t :][:3] for i, own in enumerate(homes)]
        for t in range(7)
    ]
    timeline = hm.temporal_communities(*timed_edges([homes, *with_guests, homes], 5), seed=0)
    assert mean_ami(timeline.labels.get, [homes] * 9) == 1
