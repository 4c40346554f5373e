"""bisat.check on the circuits of the repository."""

import os
import signal
import threading
from pathlib import Path

import pytest

import bisat

CIRCUITS = Path(__file__).parents[2] / "examples" / "circuits"
# A latch that is set from step 1 on, and one that never is.
TWO_PROPERTIES = b"aag 2 0 2 0 0 2\n2 1\n4 4\n2\n4\nb0 soon\nb1 never\n"


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("engine", ["auto", "induction", "ic3"])
def test_each_property_gets_its_verdict(engine, threads):
    result = bisat.check(TWO_PROPERTIES, engine=engine, threads=threads)
    soon, never = result.reports
    assert (soon.label, soon.name, soon.verdict, soon.depth) == ("b0", "soon", "failed", 1)
    assert soon.witness is not None
    assert str(soon.witness).startswith("1\nb0\n")
    assert (never.verdict, never.witness) == ("proved", None)
    assert (result.verdict, result.certificate) == ("failed", None)


def test_a_proof_has_a_certificate():
    result = bisat.check(TWO_PROPERTIES, properties=["never"], certificate=True)
    assert result.verdict == "proved"
    assert result.certificate is not None
    assert bisat.check(result.certificate).verdict == "proved"


def test_a_bound_or_a_time_limit_leaves_a_property_open():
    (report,) = bisat.check(CIRCUITS / "gray.aag", engine="bmc", bound=4).reports
    assert (report.verdict, report.depth, report.engine) == ("open", 4, "bmc")
    assert bisat.check(CIRCUITS / "gray.aag", engine="bmc", time_limit=0.1).verdict == "open"


def test_ctrl_c_stops_the_check():
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        bisat.check(CIRCUITS / "gray.aag", engine="bmc")


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="the choices are auto"):
        bisat.check(TWO_PROPERTIES, engine="pdr")  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="threads"):
        bisat.check(TWO_PROPERTIES, threads=0)
    with pytest.raises(ValueError, match="no property `sometimes`"):
        bisat.check(TWO_PROPERTIES, properties=["sometimes"])


def test_btor2_is_read_and_answered_in_its_own_format():
    model = b"1 sort bitvec 1\n2 input 1 go\n3 bad 2 went\n"
    for witness in [bisat.check(model).reports[0].witness, bisat.bmc(model).witnesses[0]]:
        assert (witness.name, str(witness)) == ("went", "sat\nb0\n#0\n@0\n0 1 go@0\n.\n")
