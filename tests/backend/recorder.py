"""A pytest plugin for NetworkX's own suite: it records which tests really reach the backend."""

import json
import os
from collections import defaultdict
from pathlib import Path

import pytest

RECORDS = defaultdict(lambda: {"served": 0, "declined": [], "outcome": None})


@pytest.fixture(autouse=True)
def _record_calls(request, monkeypatch):
    from _nx_hypermod_info import get_info
    from nx_hypermod import backend

    record = RECORDS[_name(request.node)]

    def recording(function):
        def call(*args, **kwargs):
            record["served"] += 1
            try:
                return function(*args, **kwargs)
            except NotImplementedError as error:
                record["served"] -= 1
                record["declined"].append(str(error))
                raise

        return call

    for name in get_info()["functions"]:
        monkeypatch.setattr(backend, name, recording(getattr(backend, name)))


def _name(item):
    return f"{item.path.stem.removeprefix('test_')} {item.nodeid.partition('::')[2]}"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.when == "call" or not report.passed:
        RECORDS[_name(item)]["outcome"] = report.outcome
    return report


def pytest_sessionfinish():
    Path(os.environ["RECORDS_FILE"]).write_text(json.dumps(RECORDS))
