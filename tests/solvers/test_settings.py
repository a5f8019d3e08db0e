"""A setting that a method accepts changes some seeded run, and one that would not is refused."""

import inspect

import pytest
from optional import METHODS_HERE

import fjsp_teach as ft
from fjsp_teach.solvers import Search, StandardLandscape, exchange
from fjsp_teach.solvers.budget import Budget
from fjsp_teach.solvers.methods import METHODS

SHOP, LANDSCAPE = ft.load("large"), StandardLandscape("rastrigin", 5, shift=0.3)
#: For every setting of every method, a value that is no method's default.
OTHER = {
    "repair": "rank",
    "population": 3,
    "shares": [0.2] * 5,
    "behaviours": {"steal": lambda scene, rng: scene.x + rng.normal(size=scene.x.shape)},
    **dict.fromkeys(["k", "b", "S", "c1", "c2", "crossover", "mutation", "cooling"], 0.01),
    "sideways": False,
    "temperature": 0.5,
    "steps": 3,
    "perturbations": [exchange],
    "accept": lambda delta, temperature, rng: delta < 0,
    "priority": "spt",
    "start": ft.solve(SHOP, "dispatch").schedule,
}
PAIRS = [(method, SHOP) for method in METHODS_HERE]
PAIRS += [(method, LANDSCAPE) for method in METHODS if METHODS[method].landscapes]


def other_values(method):
    literal = method == "dbo-sa-literal"
    rule, cool_every = ("earliest-finish", "iteration") if literal else ("earliest-start", "step")
    return OTHER | {"rule": rule, "cool_every": cool_every}


def course_of(search):
    while search.step():
        pass
    run = search.result()
    figures = run.history.drop(columns=["seconds", "temperature"], errors="ignore")
    return run.cost, figures.to_csv()


def is_accepted(problem, method, setting, value):
    try:
        ft.start(problem, method, **{setting: value})
    except ft.InputError as error:
        assert setting in str(error)
        return False
    return True


@pytest.mark.parametrize(("method", "problem"), PAIRS)
def test_each_setting_that_is_accepted_changes_a_run(method, problem):
    values = other_values(method)
    own = list(inspect.signature(METHODS[method].solver).parameters)[2:]
    accepted = [name for name in values if is_accepted(problem, method, name, values[name])]
    assert set(own) <= set(accepted)
    # The moment of cooling matters only if there are several steps, and they cool fast enough.
    base = {"steps": 5, "temperature": 20, "cooling": 0.5} if "cooling" in own else {}
    base |= {"population": 30} if "population" in own else {}

    base |= {"evaluations": 20_000 if method == "tabu" else 2000}  # a move costs little

    def course(**change):
        return course_of(ft.start(problem, method, **base | change))

    assert [name for name in accepted if course(**{name: values[name]}) == course()] == []


@pytest.mark.parametrize("setting", ["rule", "repair"])
@pytest.mark.parametrize(("method", "problem"), PAIRS)
def test_a_decoder_setting_is_refused_just_where_it_changes_nothing(method, problem, setting):
    """A `Search` is made directly, to see what would happen if the setting were let through."""
    if method in ("cp-sat", "milp", "exhaustive"):
        problem = ft.load("trap")
    usual = {"rule": METHODS[method].rule, "repair": "round"}
    value = other_values(method)[setting]

    def course(decoder):
        frame = {"method": method, "seed": 0, "budget": Budget(evaluations=600)}
        return course_of(Search(problem, METHODS[method].solver, {}, **frame, **decoder))

    changes = course(usual) != course(usual | {setting: value})
    assert is_accepted(problem, method, setting, value) == changes


@pytest.mark.parametrize(
    ("problem", "method", "setting", "words"),
    [
        (
            SHOP,
            "ga",
            {"rule": "earliest-finish"},
            "ga does not use the setting 'rule'.* of dbo-sa,",
        ),
        (SHOP, "sa", {"repair": "rank"}, "sa does not use the setting 'repair'"),
        (SHOP, "sa", {"rules": "earliest-start"}, "Did you mean 'rule'"),
        (LANDSCAPE, "dbo", {"repair": "rank"}, "A landscape has no machines and no genes"),
    ],
)
def test_a_refusal_says_why(problem, method, setting, words):
    with pytest.raises(ft.InputError, match=words):
        ft.solve(problem, method, **setting)
