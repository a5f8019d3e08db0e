"""How much of a difference could be luck? Lower values are better throughout."""

import math
from collections.abc import Sequence

import numpy as np

RESAMPLES = 2000
SIGNIFICANT = 0.05
#: Up to so many values, a p-value is exact. The usual normal approximation is good beyond that,
#: but for a few tied values it can be far too small.
MOST_EXACT = 100


def interval(samples: Sequence[np.ndarray]) -> tuple[float, float]:
    """A 95% percentile bootstrap interval for the mean of the samples' means.

    Each sample is resampled by itself. A single run says nothing about luck, and gives NaN.
    """
    from scipy.stats import bootstrap

    if min(map(len, samples)) < 2:
        return math.nan, math.nan
    low, high = bootstrap(
        samples,
        lambda *drawn, axis: np.mean([sample.mean(axis) for sample in drawn], axis=0),
        n_resamples=RESAMPLES,
        batch=500,
        method="percentile",
        rng=np.random.default_rng(0),
    ).confidence_interval
    return float(low), float(high)


def rank_sum(a: np.ndarray, b: np.ndarray) -> tuple[float, float]:
    """The share of pairings that a run of `a` wins (a tie is half), and the Mann-Whitney p."""
    from scipy.stats import mannwhitneyu

    if np.ptp([*a, *b]) == 0:
        return 0.5, 1.0
    test = mannwhitneyu(b, a, method="asymptotic")
    wins = float(test.statistic) / (len(a) * len(b))
    if len(a) + len(b) > MOST_EXACT:
        return wins, float(test.pvalue)
    ranks = _doubled_ranks(np.concatenate([a, b]))
    return wins, _two_sided(_ways(ranks)[len(a)], observed=ranks[: len(a)].sum())


def signed_rank(a: np.ndarray, b: np.ndarray) -> tuple[float, float]:
    """The same for paired values, one pair a shop, with Wilcoxon's signed-rank p."""
    from scipy.stats import wilcoxon

    differences = np.round(b - a, 9)  # or floating-point dust would break ties
    wins = float(np.mean(np.sign(differences) + 1) / 2)
    unequal = differences[differences != 0]
    if len(unequal) > MOST_EXACT:
        return wins, float(wilcoxon(unequal).pvalue)
    ranks = _doubled_ranks(np.abs(unequal))
    return wins, _two_sided(_ways(ranks).sum(axis=0), observed=ranks[unequal > 0].sum())


def _doubled_ranks(values: np.ndarray) -> np.ndarray:
    """Tied values share the mean of their ranks, so twice a rank is always whole."""
    from scipy.stats import rankdata

    return (2 * rankdata(values)).astype(int)


def _ways(ranks: np.ndarray) -> np.ndarray:
    """`ways[k, total]`: how many choices of k of the ranks add up to `total`."""
    ways = np.zeros((len(ranks) + 1, ranks.sum() + 1))
    ways[0, 0] = 1
    for rank in ranks:  # each choice so far can also take this one
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return ways


def _two_sided(ways: np.ndarray, observed: int) -> float:
    """Twice the share of the ways that are as far out as `observed`, on its side."""
    tail = min(ways[: observed + 1].sum(), ways[observed:].sum())
    return float(min(1, 2 * tail / ways.sum()))


def holm(p: np.ndarray) -> np.ndarray:
    """Holm's correction: the smallest of n p-values is multiplied by n, the next by n - 1, and so
    on. If no method differs, the chance that any falls below 0.05 is then at most 0.05."""
    order, corrected = np.argsort(p), np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1)
