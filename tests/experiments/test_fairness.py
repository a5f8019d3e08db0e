"""Every method gets a fair budget and the settings that it uses, and the table says so."""

import pytest

import fjsp_teach as ft
from fjsp_teach.experiments import compare, load_results, variant
from fjsp_teach.solvers.budget import PAPER_EVALUATIONS
from fjsp_teach.solvers.methods import METHODS

ONCE = {"runs": 1, "progress": False}


def test_a_shared_setting_goes_to_the_methods_that_use_it(tmp_path):
    shared = {"rule": "earliest-start", "repair": "rank", "population": 10, "evaluations": 200}
    results = compare("large", ["dbo", "sa", "ga", "dispatch"], **ONCE, **shared)
    assert results.settings["ga"] == {"method": "ga", "population": 10, "evaluations": 200}
    for method, cost in zip(results.methods, results.table["makespan"], strict=True):
        assert cost == ft.solve(ft.load("large"), **results.settings[method]).cost
    said = [
        "Each run had at most 200 evaluations.",
        "rule='earliest-start' applied to only dbo, sa.",
        "repair='rank' applied to only dbo.",
        "population=10 applied to only dbo, sa, ga.",
    ]
    results.save(tmp_path / "results.json")
    assert results.conditions() == load_results(tmp_path / "results.json").conditions() == said
    assert said[0] in results._repr_html_() and said[-1] in results._repr_html_()


@pytest.mark.parametrize(
    ("methods", "shared"),
    [
        (["ga", "dispatch"], {"rule": "earliest-start"}),
        (["dbo", variant("other", "ga", rule="earliest-start")], {}),
        (["dbo", variant("other", "ga", rule="earliest-start")], {"rule": "earliest-start"}),
    ],
)
def test_a_setting_is_refused_if_no_method_uses_it_or_a_variant_names_it(methods, shared):
    with pytest.raises(ft.InputError, match="ga does not use the setting 'rule'"):
        compare("tiny", methods, **ONCE, **shared)


def test_different_budgets_are_each_stated():
    methods = ["random", "dbo", variant("short", "dbo", iterations=2, time_limit=9)]
    assert compare("tiny", methods, **ONCE, evaluations=1000, population=5).conditions() == [
        "Each run of random, dbo had at most 1,000 evaluations.",
        "Each run of short had at most 2 iterations or 9 s.",
        "population=5 applied to every method.",
    ]


@pytest.mark.parametrize("other", ["tabu", "cp-sat", "milp", "exhaustive"])
def test_methods_that_count_other_things_get_no_default_budget(other):
    with pytest.raises(
        ft.InputError, match=f"sa counts decoded schedules and {other} counts.*time"
    ):
        compare("tiny", ["sa", other], **ONCE)


def test_equal_evaluations_of_different_things_get_a_warning():
    with pytest.warns(UserWarning, match="tabu counts moves"):
        compare("tiny", ["sa", "tabu"], **ONCE, evaluations=100)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("methods", "budget"),
    [
        (["sa", "tabu"], {"time_limit": 0.01}),
        (["tabu", variant("few", "tabu", population=2), "dispatch"], {}),
        (["random", variant("whole", "dbo-sa-literal", iterations=1)], {}),
    ],
)
def test_a_fair_budget_passes_without_a_word(methods, budget):
    assert len(compare("tiny", methods, **ONCE, **budget).table) == len(methods)


@pytest.mark.parametrize("method", [m for m in METHODS if METHODS[m].budget.counts_iterations])
def test_the_default_budget_cuts_no_methods_usual_run_short(method):
    first, second = ft.solve(ft.load("tiny"), method, iterations=1).history["evaluations"]
    whole = first + METHODS[method].budget.iterations * (second - first)
    if whole <= PAPER_EVALUATIONS.evaluations:
        assert compare("tiny", method, **ONCE).table["evaluations"].item() >= whole
    else:
        with pytest.raises(ft.InputError, match=f"cut it short.*--evaluations {whole} "):
            compare("tiny", ["random", method], **ONCE)
