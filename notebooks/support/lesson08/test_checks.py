"""Lesson 08's checks accept any right answer, and name the usual mistakes."""

import numpy as np
import pytest

from fjsp_teach.course.exercises import check
from fjsp_teach.experiments import compare, variant
from fjsp_teach.solvers import StandardLandscape, metropolis


def assert_says(feedback, words):
    assert feedback.status == ("wrong" if words else "right"), feedback
    assert words in repr(feedback)


def scores(a, b, tie=0.5):
    return [tie if x == y else x < y for x in a for y in b]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda a, b: np.mean(scores(a, b)), ""),
        (lambda a, b: np.mean(scores(b, a)), "b's share"),
        (lambda a, b: np.mean(scores(a, b, tie=0)), "tie as a loss"),
        (lambda a, b: np.mean(scores(a, b, tie=1)), "tie as a win"),
        (lambda a, b: sum(scores(a, b)), "Divide"),
        (lambda a, b: 100 * np.mean(scores(a, b)), "percentage"),
        (lambda a, b: sum(scores(a, b)) / (len(a) + len(b)), "len(a) * len(b)"),
        (lambda a, b: np.mean((np.sign(np.subtract(b, a)) + 1) / 2), "every run of b"),
    ],
)
def test_wins(function, words):
    assert_says(check("08-wins", function), words)


def holm(p, rising=True, top=1):
    steps = [(x, x * (len(p) - i)) for i, x in enumerate(sorted(p))]
    return tuple(min(top, max(y for x, y in steps if x == q or rising and x < q)) for q in p)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (holm, ""),
        (lambda p: np.array(holm(p)), ""),
        (lambda p: p, "not corrected"),
        (lambda p: sorted(holm(p)), "order given"),
        (lambda p: holm(p, top=99), "more than 1"),
        (lambda p: holm(p, rising=False), "step 3"),
        (lambda p: [min(1, x * len(p)) for x in p], "Bonferroni"),
        (lambda p: [x * (len(p) - i) for i, x in enumerate(p)], "Sort first"),
        (lambda p: [x * (i + 1) for i, x in enumerate(p)], "wrong way"),
        (lambda p: [x * (len(p) - i - 1) for i, x in enumerate(p)], "down to 1"),
        (lambda p: [], "one corrected value"),
    ],
)
def test_holm(function, words):
    assert_says(check("08-holm", function), words)


@pytest.mark.parametrize(
    ("W", "p", "words"),
    [
        (1.5, 6 / 16, ""),
        (np.float64(1.5), 0.38, ""),
        (8.5, 6 / 16, "other ranks"),
        (1, 0.25, "share the mean"),
        (2.5, 0.25, "left out"),
        (4, 0.25, "without their signs"),
        (3.5, 0.25, "not to the largest"),
        (7, 0.25, "Subtract"),
        (1.5, ..., "fill in 'p'"),
        (1.5, 3 / 16, "both directions"),
        (1.5, 4 / 16, "Either of the two"),
        (1.5, 2 / 16, "exactly as lopsided"),
        (1.5, 0.9, "16 ways"),
    ],
)
def test_signed_ranks(W, p, words):
    assert_says(check("08-signed-ranks", {"W": W, "p": p}), words)


START, COLD, RANK = {"rule": "earliest-start"}, {"temperature": 0.5}, {"repair": "rank"}


def experiment(*designs, problem="medium", runs=5, **shared):
    """Each design is a method, or a method and its settings."""
    designs = [design if isinstance(design, tuple) else (design, {}) for design in designs]
    methods = [variant(f"v{n}", method, **own) for n, (method, own) in enumerate(designs)]
    shared = shared if "iterations" in shared else {"evaluations": 500} | shared
    return compare(problem, methods, runs=runs, jobs=1, progress=False, **shared)


def guesser(shop, search, batch=50):
    while True:
        search.evaluate(search.sample(batch))
        yield


@pytest.mark.parametrize(
    "designs",
    [
        ["random", ("random", START)],
        ["dbo-sa", ("dbo-sa", START), ("dbo-sa", COLD), ("dbo-sa", START | COLD)],
        ["random", ("random", START), "dbo-sa-tuned", ("dbo-sa-tuned", START)],
        ["dbo", ("dbo", START), ("dbo", RANK)],
        ["dbo", ("dbo", START), ("dbo", START | RANK)],
        ["dbo-sa", "dbo"],
        ["dbo-sa", ("sa", {"population": 100, "temperature": 3000, "steps": 1})],
        ["ga", ("ga", {"mutation": 0.9})],
        [guesser, (guesser, START)],
        ["random", "woa"],
        ["dbo", "dbo-keys"],
        ["dbo", "woa", ("dbo", START), ("woa", START)],
        ["random", ("random", {"evaluations": 20}), ("random", START)],
        # Annealing alone may spend the DBO move's evaluation on one more step, as in lesson 07.
        ["dbo-sa-tuned", ("sa", {"population": 5})],
        ["dbo-sa", ("sa", {"population": 100, "temperature": 3000})],
        # A default that is spelled out beside a real change does no harm.
        [("random", {"rule": "earliest-finish"}), ("random", START | {"population": 100})],
        # Nor does a default that follows the changed setting.
        ["sa", ("sa", {"population": 10})],
        ["sa", ("sa", {"temperature": 0})],
        [("sa", {"temperature": 50}), ("sa", {"temperature": 50, "cool_every": "step"})],
        [("sa", {"temperature": 3000, "cooling": 0.97}), "sa"],
        [("sa", {"steps": 20}), ("sa", {"population": 10, "steps": 20})],
        [("sa", {"accept": lambda *_: True}), ("sa", {"accept": lambda *_: False})],
    ],
)
def test_a_design_passes_if_each_method_has_a_partner_one_change_away(designs):
    assert_says(check("08-ablation", experiment(*designs)), "")


def test_a_two_by_two_design_has_four_comparisons():
    results = experiment("dbo", ("dbo", START), "random", ("random", START), **RANK)
    praise = check("08-ablation", results).text
    assert praise.count("differ in rule") == praise.count("differ in method") == 2


@pytest.mark.parametrize(
    ("designs", "words"),
    [
        (["dbo-sa", ("dbo-sa", {"cool_every": "step"})], "every step is an iteration"),
        (["sa", ("sa", {"cool_every": "step"})], "follows the budget"),
        ([("sa", {"temperature": 0}), ("sa", {"temperature": 0, "cooling": 0.5})], "no effect"),
        (["random", ("random", {"population": 7})], "batches of another size"),
        ([("sa", {"temperature": 0}), ("sa", {"temperature": 0, "steps": 9})], "their length"),
        ([guesser, (guesser, RANK)], "Changing repair had no effect"),
        ([guesser, (guesser, {"batch": 50})], "may only restate"),
        (["random", ("random", {"rule": "earliest-finish"})], "only restates a default"),
        (["dbo-sa-literal", ("dbo-sa-literal", START)], "only restates a default"),
        (["dbo-sa", ("dbo-sa", {"cooling": 0.97})], "cooling=0.97 only restates a default"),
        (["sa", ("sa", {"steps": 200})], "steps=200 only restates a default"),
        (["sa", ("sa", {"accept": metropolis})], "only restates a default"),
        (["dbo", ("dbo", START), ("dbo", {"k": 0.1})], "k=0.1 only restates a default"),
        (["dbo", "dbo"], "only their labels differ"),
        (["random", ("dbo", START)], "2 things: method, rule"),
        (["dbo", ("dbo", START), ("dbo", RANK | {"k": 1})], "2 things: k, repair"),
        (["dbo-sa", "dbo-sa-tuned"], "population, steps, temperature"),
        (["dbo-sa", "sa"], "method, population, steps, temperature"),
        (["dbo", "ga"], "decoder, method"),
        (["dbo-sa-tuned", ("sa", {"population": 5, "steps": 5})], "2 things: method, steps"),
        (["dbo-sa", ("dbo-sa", START | {"steps": 3})], "2 things: rule, steps"),
        (["dbo-sa", "woa"], "a race between two methods"),
        (["pso", "gwo", "woa"], "a race between two methods"),
        (["random", ("random", {"evaluations": 20})], "only in their budget"),
        (["random", ("random", START | {"iterations": 1})], "budgets differ"),
        (["random"], "nothing to be compared with"),
    ],
)
def test_a_change_that_does_nothing_or_comes_with_another_is_named(designs, words):
    assert_says(check("08-ablation", experiment(*designs)), words)


def test_equal_iterations_pass_only_if_they_cost_the_same():
    assert_says(check("08-ablation", experiment("dbo", ("dbo", START), iterations=2)), "")
    assert_says(check("08-ablation", experiment("dbo", "dbo-sa", iterations=2)), "budgets differ")


def test_an_ablation_on_a_landscape():
    sphere = StandardLandscape("sphere")
    assert_says(check("08-ablation", experiment("dbo", ("dbo", {"S": 2}), problem=sphere)), "")


def test_an_ablation_in_the_wrong_form():
    results = experiment("random", ("random", START), runs=2)
    assert_says(check("08-ablation", results), "luck")
    assert_says(check("08-ablation", results.table), "not one of its tables")
    assert_says(check("08-ablation", variant("v", "random")), "Run your methods with compare")


@pytest.mark.parametrize(
    ("disagree", "impossible", "words"),
    [
        (["mk02", "mk06", "mk10"], ["mk05"], ""),
        ({"MK10", "MK06", "MK02"}, "MK05", ""),
        (["mk02", "mk06"], ["mk05"], "both directions"),
        (["mk01"], [], "Table 3 has 40 and Table 4 has 40"),
        (["mk02", "mk06", "mk10"], [], "every method"),
        (["mk02", "mk06", "mk10"], ["mk03"], "lowest is 204"),
        (["mk02", "mk06", "mk10"], [171], "names of shops"),
        (["mk02", "mk06", "mk10"], ..., "fill in 'impossible'"),
    ],
)
def test_audit(disagree, impossible, words):
    assert_says(check("08-audit", {"disagree": disagree, "impossible": impossible}), words)
