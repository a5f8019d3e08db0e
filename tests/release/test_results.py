"""A seed gives what it gave in the release."""

import pytest
from release import seeded
from release.stored import recorded


@pytest.mark.parametrize(("name", "result"), recorded("seeded").items(), ids=recorded("seeded"))
def test_a_seeded_result_is_unchanged(name, result):
    assert seeded.cases()[name]() == result
