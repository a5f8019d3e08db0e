"""A seed gives what it gave, for as long as the results version stays the same."""

import pytest
from optional import HAS_OR_TOOLS
from release import seeded
from release.stored import recorded

from fjsp_teach.experiments.identity import RESULTS_VERSION
from fjsp_teach.solvers.methods import METHODS

#: The release that recorded each results version.
RECORDED_BY = {1: "0.2.0"}
RESULTS = recorded("seeded", RECORDED_BY[RESULTS_VERSION])
CHANGED = (
    "If this change is meant, raise RESULTS_VERSION, so that no experiment mixes old runs with new"
    " ones. Then run `python -m tools.record_folders .` under the next release's number."
)


@pytest.fixture(scope="module")
def cases():
    return seeded.cases()


@pytest.mark.parametrize("name", RESULTS)
def test_a_seeded_result_is_unchanged(cases, name):
    if name == "cp-sat" and not HAS_OR_TOOLS:
        pytest.skip("OR-Tools is not installed")
    assert cases[name]() == RESULTS[name], CHANGED


def test_every_method_has_a_recorded_result():
    names = {name.split()[0] for name in RESULTS}
    assert set(seeded.PRIORITIES) <= names  # those are the results of dispatch
    assert set(METHODS) - names == {"dispatch"}


def test_both_releases_agree_on_what_the_first_recorded():
    assert recorded("seeded", "0.1.0").items() <= recorded("seeded", "0.2.0").items()
