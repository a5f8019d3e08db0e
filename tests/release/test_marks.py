"""Edition 1 of the assignments asks, pays and forbids what it did."""

import pytest
from assignments.running import FIRST
from release import marking, surface
from release.stored import recorded

EDITION, GUARDS = recorded("assignments"), recorded("guards")
#: An answer that does not sort `busy`, and never changes it, lost the point for leaving it alone.
CORRECTED = {("a2-decoding slot", 1): 1}


@pytest.mark.parametrize("name", EDITION["cells"])
def test_the_assignment_is_as_it_was_handed_out(name):
    assert marking.handed_out(FIRST.root, name) == EDITION["cells"][name]


@pytest.mark.parametrize("task", EDITION["marks"])
def test_a_mistake_costs_what_it_cost(task):
    was = EDITION["marks"][task]
    due = [mark + CORRECTED.get((task, number), 0) for number, mark in enumerate(was)]
    assert marking.marks_for_mistakes(*task.split()) == due


@pytest.mark.parametrize("guard", GUARDS)
def test_a_guard_bans_what_it_banned_wherever_that_now_lives(guard):
    was, guards = GUARDS[guard], marking.guards()
    functions = marking.functions()
    today = {repr(guards[test]): guards[test] for test in was["tests"]}
    for options in [was["options"], *today.values()]:  # a lecturer's own master has the old paths

        def banned(name, options=options):
            return marking.is_banned(marking.function_of(surface.resolve(name)), options)

        assert [name for name in was["banned"] if not banned(name)] == []
        assert [name for name in was["allowed"] if banned(name)] == []
        # These go by name alone, so a new function may have to take another name.
        private = [f for f in functions if f.__qualname__ in was["banned anywhere"]]
        assert [f for f in private if not marking.is_banned(f, options)] == []
