import threading
import time
from functools import partial

import pytest

from nx_hypermod.engine.threads import lent_threads, side_by_side, thread_count


def tree(depth, leaf):
    if depth == 0:
        return leaf()
    return sum(side_by_side([partial(tree, depth - 1, leaf)] * 3))


@pytest.mark.parametrize("count", [1, 2, 5])
def test_nested_runs_all_end_on_no_more_threads_than_were_lent(count):
    seen = set()

    def leaf():
        seen.add(threading.get_ident())
        time.sleep(0.001)
        return 1

    with lent_threads(count), lent_threads(1 if count == 1 else 50):
        assert tree(4, leaf) == 81
        assert side_by_side([partial(int, x) for x in range(99)]) == list(range(99))
    assert len(seen) <= count
    assert thread_count() == 1


@pytest.mark.parametrize("longer", [0, 1])
def test_a_thread_that_is_done_helps_the_other(longer):
    both_run, both_help = threading.Barrier(2, timeout=60), threading.Barrier(2, timeout=60)

    def run(place):
        both_run.wait()
        return sorted(side_by_side([both_help.wait] * 2)) if place == longer else None

    with lent_threads(2):
        assert side_by_side([partial(run, 0), partial(run, 1)])[longer] == [0, 1]


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_reaches_the_caller_and_ends_the_batch_and_the_threads(error):
    begun = []

    def fail():
        begun.append(threading.current_thread())
        raise error("no")

    with pytest.raises(error, match="no"), lent_threads(3):
        side_by_side([partial(side_by_side, [fail] * 50)] * 50)
    for thread in set(begun) - {threading.current_thread()}:
        thread.join(60)
        assert not thread.is_alive()
    assert len(begun) < 50


def test_ctrl_c_does_not_wait_for_the_thread_that_the_caller_was_helping():
    caller, both_run = threading.current_thread(), threading.Barrier(2, timeout=60)
    interrupted, ended = threading.Event(), threading.Event()

    def part():
        both_run.wait()
        if threading.current_thread() is caller:
            raise KeyboardInterrupt
        interrupted.wait(30)
        ended.set()

    def run():
        both_run.wait()
        if threading.current_thread() is not caller:
            side_by_side([part] * 2)

    with pytest.raises(KeyboardInterrupt), lent_threads(2):
        side_by_side([run] * 2)
    assert not ended.is_set()
    interrupted.set()
    assert ended.wait(30)


def test_little_work_stays_on_one_thread():
    with lent_threads(4):
        assert set(side_by_side([threading.get_ident] * 20, 100)) == {threading.get_ident()}
