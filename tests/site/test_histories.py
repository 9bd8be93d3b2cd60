"""A few of the histories that `make bench ARGS=histories` runs by the thousand."""

import pytest

from tests.site.histories import History, run_histories, without_the_merge
from tests.support import clause

pytestmark = clause("VSTR 8.10.2")


def test_no_history_loses_a_restriction():
    counts = run_histories(8, first_seed=1)
    assert (counts["histories"] >= 8, counts["checks in a cab"] > 0) == (True, True)


def each_host_sets_a_stop_while_the_other_and_the_cabs_are_off():
    history = History()
    history.switch_on({"B", "6001", "6002"}, (1.6, "_restrict", "stop", "IG", 300))
    history.boot_the_host_that_was_off_alone((0.8, "_restrict", "stop", "3G", 60))
    history.teardown()
    return len(history.in_force)


def test_with_the_merge_taken_out_a_stop_is_lost():
    assert each_host_sets_a_stop_while_the_other_and_the_cabs_are_off() == 2
    with without_the_merge(), pytest.raises(AssertionError, match="the terminal lacks"):
        each_host_sets_a_stop_while_the_other_and_the_cabs_are_off()
