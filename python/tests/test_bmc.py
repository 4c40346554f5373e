"""bisat.bmc on the circuits of the repository."""

import gzip
import os
import signal
import threading
from pathlib import Path

import pytest

import bisat

CIRCUITS = Path(__file__).parents[2] / "examples" / "circuits"
# A latch that is set from step 1 on, and one that never is.
TWO_PROPERTIES = b"aag 2 0 2 0 0 2\n2 1\n4 4\n2\n4\nb0 soon\nb1 never\n"


@pytest.mark.parametrize("encoding", ["mapped", "plain"])
def test_the_shortest_counterexample_is_found(encoding):
    result = bisat.bmc(CIRCUITS / "elevator.aag", 13, encoding=encoding)
    witness = result.witnesses[0]
    assert (witness.depth, len(witness.inputs), witness.loop_start) == (13, 14, None)
    assert str(witness).startswith(f"1\n{witness.label}\n")
    shorter = bisat.bmc(str(CIRCUITS / "elevator.aag"), 12, encoding=encoding)
    assert (shorter.witnesses, shorter.safe_through, shorter.timed_out) == ([], 12, False)


def test_the_other_properties_are_checked_on():
    result = bisat.bmc(gzip.compress(TWO_PROPERTIES), 5)
    assert [(it.name, it.depth, it.initial_state) for it in result.witnesses] == [
        ("soon", 1, [False, False])
    ]
    assert result.safe_through == 5
    assert bisat.bmc(TWO_PROPERTIES, 5, properties=["never"]).witnesses == []


def test_constraints_that_no_trace_meets_give_a_warning():
    # The constraint says that a latch is 0, but it is 1 from step 1 on.
    model = b"aag 1 0 1 0 0 1 1\n2 1\n2\n3\n"
    assert bisat.bmc(model, 0).vacuous_from is None
    with pytest.warns(RuntimeWarning, match="empty from step 1 on"):
        result = bisat.bmc(model, 5)
    assert (result.witnesses, result.safe_through, result.vacuous_from) == ([], 5, 1)


def test_a_latch_may_be_reset_to_a_signal():
    result = bisat.bmc(b"aag 2 0 2 0 0 1\n2 2 2\n4 4 3\n4\n", settings={"audit": True})
    assert [it.initial_state for it in result.witnesses] == [[False, True]]


def test_a_time_limit_and_ctrl_c_stop_it():
    stopped = bisat.bmc(CIRCUITS / "multiplier.aag", 10**9, time_limit=0.2)
    assert stopped.timed_out
    assert repr(stopped).startswith("<BmcResult: timed out")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        bisat.bmc(CIRCUITS / "multiplier.aag", 10**9)


def test_bad_input_names_the_cause(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"missing\.aig"):
        bisat.bmc(tmp_path / "missing.aig")
    with pytest.raises(ValueError, match="line 2"):
        bisat.bmc(b"aag 1 1 0 1 0\nx\n2\n")
    with pytest.raises(ValueError, match="no property `late`"):
        bisat.bmc(TWO_PROPERTIES, properties=["late"])
    with pytest.raises(ValueError, match="neither"):
        bisat.bmc(TWO_PROPERTIES, encoding="fancy")
