"""Lesson 12's checks take right answers in any form, and name typical mistakes."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata

from fjsp_teach.course.exercises import check


def setting(choose):
    """An answer that gives the gene the key `choose(other's key, the keys above it)`."""

    def put_after(keys, gene, other):
        low = keys[other - 1]
        keys[gene - 1] = choose(low, sorted(keys[keys > low]))
        return keys

    return put_after


halfway = setting(lambda low, above: (low + [*above, 1][0]) / 2)


def dealt_again(keys, gene, other):
    order = np.argsort(halfway(keys, gene, other))
    return np.linspace(-0.9, 0.9, len(keys))[np.argsort(order)]


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("drift", 18, "the total"),
        ("drift", 0, "do not cancel"),
        ("drift", 3, "followed the genes"),
        ("drift", 3.5, "subtracted the genes"),
        ("drift", 8, "how far"),
        ("drift", 2, "Write the operation"),
        ("drift", [2, 1, 1, 1, 3, 4, 4, 2], "one number"),
        ("put-after", setting(lambda low, above: low), "equal"),
        ("put-after", setting(lambda low, above: low - 0.01), "higher key"),
        ("put-after", setting(lambda low, above: low + 0.1), "also passed"),
        ("put-after", setting(lambda low, above: low + 1e-9), "also passed"),
        ("put-after", setting(lambda low, above: (low + [*above, 2][0]) / 2), "between -1 and 1"),
        ("put-after", setting(lambda low, above: (low + above[0]) / 2), "IndexError"),
        ("put-after", lambda k, g, o: halfway(k, g + 1, o + 1), "Genes count from 1"),
        ("put-after", lambda k, g, o: halfway(k, o, g), "key of other"),
        ("put-after", lambda k, g, o: np.argsort(halfway(k, g, o)) + 1, "Those are genes"),
        ("put-after", lambda k, g, o: halfway(k, g, o)[g - 1], "all the keys"),
        ("put-after", lambda k, g, o: k, "No key has changed"),
        ("put-after", dealt_again, "Change only"),
        ("ranks", lambda c: c.mean(axis=0), "mean costs"),
        ("ranks", lambda c: rankdata(c, axis=1).mean(axis=1), "each column"),
        ("ranks", lambda c: rankdata(c, axis=0).mean(axis=0), "along a row"),
        ("ranks", lambda c: rankdata(-c, axis=1).mean(axis=0), "lowest cost is the best"),
        ("ranks", lambda c: rankdata(c, axis=1).sum(axis=0), "sums"),
        ("ranks", lambda c: rankdata(c.mean(axis=0)), "Rank first"),
        ("ranks", lambda c: rankdata(c, "min", axis=1).mean(axis=0), "Equal costs"),
        ("ranks", lambda c: c.argsort().argsort().mean(axis=0), "start at 1"),
        ("ranks", lambda c: c.argsort().argsort().mean(axis=0) + 1, "Equal costs"),
        ("ranks", lambda c: c.argsort().mean(axis=0) + 1, "argsort says"),
    ],
)
def test_a_mistake_is_named(exercise, answer, said):
    feedback = check(f"12-{exercise}", answer)
    assert feedback.status == "wrong" and said in feedback.text


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("drift", np.float64(18 / 8)),
        ("drift", 2.3),
        ("put-after", halfway),
        ("put-after", lambda k, g, o: list(halfway(k, g, o))),
        ("put-after", setting(lambda low, above: np.nextafter(low, 2))),
        ("ranks", lambda c: pd.DataFrame(c).rank(axis=1).mean()),
        ("ranks", lambda c: rankdata(c, axis=1).mean(axis=0).round(2).tolist()),
    ],
)
def test_a_right_answer_passes(exercise, answer):
    assert check(f"12-{exercise}", answer).status == "right"
