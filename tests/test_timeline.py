"""Storing a timeline."""

import csv
import json
import pickle
from pathlib import Path

import pandas as pd
import pytest

import nx_hypermod as hm
from tests.samples import merging_and_splitting, timed_edges

STORED = Path(__file__).with_name("stored")


@pytest.fixture(scope="module")
def timeline():
    edges, times = timed_edges(merging_and_splitting())
    return hm.temporal_communities(edges, pd.to_datetime(times, unit="D"), seed=0)


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_written_tables_hold_every_label_and_event(timeline, suffix, tmp_path):
    def rows(write):
        write(path := tmp_path / f"table{suffix}")
        with path.open() as file:
            return json.load(file) if suffix == ".json" else list(csv.DictReader(file))

    labels = {}
    for row in rows(timeline.write):
        assert list(row) == ["time", "node", "community"]
        labels.setdefault(pd.Timestamp(row["time"]), {})[int(row["node"])] = int(row["community"])
    assert labels == timeline.labels
    events = [
        (pd.Timestamp(r["time"]), r["event"], int(r["size"])) for r in rows(timeline.write_events)
    ]
    assert events == [(r["time"], r["event"], r["size"]) for r in timeline.events] != []


def test_another_suffix_is_refused(timeline, tmp_path):
    with pytest.raises(ValueError, match=r"end its name in \.html, \.htm, \.csv, .* or \.xlsx"):
        timeline.write(tmp_path / "graph.gexf")
    with pytest.raises(ValueError, match=r"end its name in \.csv, \.tsv, \.json or \.xlsx"):
        timeline.write_events(tmp_path / "page.html")
    assert list(tmp_path.iterdir()) == []


def test_a_pickle_comes_back_whole(timeline):
    back = pickle.loads(pickle.dumps(timeline))
    assert back == timeline
    assert (back.coupling, back.evidence) == (timeline.coupling, timeline.evidence)


def test_the_first_format_of_pickle_opens():
    stored = pickle.loads((STORED / "timeline-format-1.pickle").read_bytes())
    assert stored.times == ["2024-Q1", "2024-Q2", "2024-Q3", "2024-Q4"]
    assert [len(labels) for labels in stored.labels.values()] == [25, 31, 31, 25]
    assert stored.communities["2024-Q3"][4] == {"apron", "charcoal", "grill", "skewers", "tongs"}
    assert list(stored.events[3].values()) == ["2024-Q4", "merge", 2, 5, 1, 8]
    assert (round(stored.coupling, 2), round(stored.evidence)) == (0.97, 625)


def test_a_later_format_asks_for_an_upgrade(timeline):
    with pytest.raises(ValueError, match="upgrade"):
        hm.Timeline.__new__(hm.Timeline).__setstate__(timeline.__getstate__() | {"format": 99})


def test_tables_have_titles_when_asked_for(timeline, tmp_path):
    timeline.write(tmp_path / "t.json", titles=True)
    timeline.write_events(tmp_path / "e.json", titles=True)
    rows, events = (json.loads((tmp_path / x).read_text()) for x in ("t.json", "e.json"))
    assert all(row["title"] == timeline.titles[row["community"]] for row in rows + events)
    assert [row["other_title"] for row in events] == [
        timeline.titles[row["other"]] for row in timeline.events
    ]
    names = {v: f"name {'x' * (v + 1)}" for labels in timeline.labels.values() for v in labels}
    timeline.write_events(tmp_path / "e.json", names=names, titles=True)
    assert all("xx" in row["title"] for row in json.loads((tmp_path / "e.json").read_text()))
