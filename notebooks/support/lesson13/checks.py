"""Checks for lesson 13."""

from collections.abc import Collection, Mapping, Sequence
from numbers import Real
from typing import Any

from fjsp_teach.course.exercises.answers import whole_numbers
from fjsp_teach.feedback.calling import call, require_result, running
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load

from .figures import family_svg

Genes = list[int]
Pair = tuple[int, int]  # makespan, total load

MOTHER, FATHER = [4, 7, 1, 5, 2, 8, 6, 3], [2, 8, 3, 7, 6, 1, 4, 5]
PLANS = {
    "P": (19, 255),
    "Q": (20, 300),
    "R": (21, 260),
    "S": (23, 195),
    "T": (24, 235),
    "U": (25, 245),
    "V": (29, 210),
    "W": (30, 200),
}


def crossed(mother: Genes, father: Genes, kept: Collection[int]) -> Genes:
    """The `kept` genes stay in the mother's places, and the others come in the father's order."""
    others = (gene for gene in father if gene not in kept)
    return [gene if gene in kept else next(others) for gene in mother]


def beats(a: Pair, b: Pair) -> bool:
    return a != b and a[0] <= b[0] and a[1] <= b[1]


def sorted_fronts(plans: Mapping[str, Pair]) -> list[list[str]]:
    """The plans' names, front by front, each by rising makespan."""
    left, fronts = sorted(plans, key=lambda name: plans[name]), []
    while left:
        front = [b for b in left if not any(beats(plans[a], plans[b]) for a in left)]
        fronts.append(front)
        left = [name for name in left if name not in front]
    return fronts


def pox_by_hand(answer: Any) -> str:
    child, kept = whole_numbers(answer, 8, "The child"), {4, 5, 6}
    if child == crossed(MOTHER, FATHER, kept):
        return "The mother says when J2 has its turns. The father says how J1 and J3 take theirs."
    picture = ""
    if all(1 <= gene <= 8 for gene in child):
        rows = {"mother": MOTHER, "your child": child, "father": FATHER}
        picture = family_svg(load("tiny"), rows, {}, "J2 owns the genes 4, 5 and 6.")
    in_place = all(m == c for m, c in zip(MOTHER, child, strict=True) if m in kept)
    if child == crossed(FATHER, MOTHER, kept):
        what = "The parents have changed roles. The kept job stays where the mother has it."
    elif child == crossed(MOTHER, FATHER, {7, 8}):
        what = "You kept J3. In Python J2 has the index 1, and it owns the genes 4, 5 and 6."
    elif child == crossed(MOTHER, FATHER, {1, 2, 3, 7, 8}):
        what = "You kept J1 and J3, and filled in J2. Keep J2, and fill in the others."
    elif child == [m if m in kept else f for m, f in zip(MOTHER, FATHER, strict=True)]:
        what = "You copied the father's genes place by place, so some repeat. Use only his order."
    elif sorted(child) != sorted(MOTHER):
        missing = min(set(MOTHER) - set(child))
        what = f"Gene {missing} is missing. A child holds each number from 1 to 8 once."
    elif not in_place:
        what = "J2's genes, 4, 5 and 6, must each stay in the place where the mother has it."
    elif child == MOTHER:
        what = "That is the mother. The genes of J1 and J3 come in the father's order."
    else:
        what = "J2 is right. Now read the father from left to right, and skip J2's genes."
    raise Wrong(what, picture=picture)


def one_point(function: Any) -> str:
    mother, father = [3, 1, 4, 5, 2], [2, 5, 3, 4, 1]
    cases = [(MOTHER, FATHER, 3), (FATHER, MOTHER, 5)]  # long enough to tell the slips apart
    cases += [(mother, father, cut) for cut in (2, 1, 4, 0, 5)]
    for mother, father, cut in cases:
        case = f"one_point({mother}, {father}, {cut})"
        parents = [mother.copy(), father.copy()]
        with running(function, case):
            result = function(*parents, cut)
        require_result(function, result, case)
        if parents != [mother, father]:
            raise Wrong("You changed a parent, who may be chosen again. Make a new list.", case)
        child, right = [int(gene) for gene in result], crossed(mother, father, mother[:cut])
        if child != right:
            what = _one_point_slip(child, mother, father, cut)
            raise Wrong(what, f"{case} gave {child}, not {right}")
    return "Every child is a permutation, and the start of its plan is the mother's."


def _one_point_slip(child: Genes, mother: Genes, father: Genes, cut: int) -> str:
    head = mother[:cut]
    if child == head + father[cut:]:
        return "That is the plain splice, so genes repeat. Skip those that the child already has."
    if child == head + [gene for gene in father[cut:] if gene not in head]:
        return "Genes are missing. Read the whole father, not only his part after the cut."
    if child == crossed(mother, father[cut:] + father[:cut], head):
        return "You began to read the father at the cut. Read him from his first gene."
    if child == crossed(father, mother, father[:cut]):
        return "The parents have changed roles. The first part is the mother's."
    if child == mother:
        return "That is the mother. After the cut, use the father's order."
    if child in [crossed(mother, father, mother[:other]) for other in (cut - 1, cut + 1)]:
        return f"The cut is one place out. Exactly {cut} genes come from the mother."
    if sorted(child) != sorted(mother):
        return "The child must hold each of the parents' genes once."
    if child[:cut] != head:
        return f"The child must begin with the mother's first {cut} genes."
    return "The rest must come in the father's order. (A set or a sort forgets that order.)"


def survivors(answer: Any) -> str:
    if not isinstance(answer, Mapping) or answer.keys() != {"front 1", "front 2", "survivors"}:
        raise Wrong('Give a dict with the keys "front 1", "front 2" and "survivors".')
    if any(names is ... for names in answer.values()):
        raise NotImplementedError
    given = {key: _letters(names) for key, names in answer.items()}
    first, second, _ = sorted_fronts(PLANS)
    _judge_front(1, given["front 1"], first, [])
    _judge_front(2, given["front 2"], second, first)
    chosen, ends = given["survivors"], {second[0], second[-1]}
    if len(chosen) != 5:
        raise Wrong(f"Five plans survive, and you have named {len(chosen)}.")
    if not chosen >= set(first):
        raise Wrong("The front comes first. All of front 1 fits, so all of it survives.")
    if late := chosen - {*first, *second}:
        raise Wrong(f"{min(late)} is in front 3, and front 2 has more plans than there are places.")
    if not chosen >= ends:
        raise Wrong("The two ends of a front have an infinite distance, so they are taken first.")
    if "R" in chosen:
        raise Wrong("R wins only if the gaps are added as they are. Divide each by its range.")
    if "V" in chosen:
        raise Wrong("V has the smallest distance. Keep the largest: the plan with the most room.")
    return "U is the only plan in front 3. R and V are lost only because others are near them."


def _letters(names: Any) -> set[str]:
    letters = {letter for letter in "".join(names).upper() if letter not in ", "}
    if unknown := letters - PLANS.keys():
        raise Wrong(f'There is no plan {min(unknown)}. Give letters from P to W, such as "PQR".')
    return letters


def _judge_front(number: int, given: set[str], right: list[str], earlier: list[str]) -> None:
    for name in sorted(given - set(right)):
        if name in earlier:
            raise Wrong(f"{name} is in front 1. A plan belongs to one front only.")
        rival = next(other for other in right if beats(PLANS[other], PLANS[name]))
        why = f"{rival} {PLANS[rival]} dominates {name} {PLANS[name]}."
        raise Wrong(f"{name} is not in front {number}: {why}")
    if missing := set(right) - given:
        rivals = "Once front 1 is taken away, no plan" if earlier else "No plan"
        raise Wrong(f"Front {number} lacks {min(missing)}. {rivals} dominates it.")


def area(function: Any) -> str:
    cases: list[tuple[list[Pair], str]] = [
        ([(2, 3)], "One plan covers the rectangle between itself and the corner."),
        ([(2, 5), (6, 1)], "Cut the shape into strips, one for each plan, and add them up."),
        ([(1, 7), (4, 4), (7, 2)], "Each strip is as high, or as wide, as one step."),
        ([(7, 2), (1, 7), (4, 4)], "The plans may come in any order. Sort them first."),
        ([(2, 3), (5, 6)], "A dominated plan adds nothing, and takes nothing away."),
        ([(1, 4), (3, 6), (5, 5), (7, 2)], "Skip every dominated plan, however many follow."),
        ([(2, 3), (2, 3), (2, 5), (6, 3)], "Plans may have equal scores. Count their area once."),
    ]
    corner = 10, 8
    for points, what in cases:
        got = call(function, points, corner)
        if not isinstance(got, Real):
            raise Wrong("Return the area, as one number.")
        if got != (right := _squares(points, corner)):
            if got == sum((corner[0] - x) * (corner[1] - y) for x, y in points):
                what = "You added whole rectangles, so their overlap counts more than once."
            elif got == sum(x * y for x, y in points):
                what = "You measured from (0, 0). Measure from each plan to the corner."
            raise Wrong(what, f"area({points}, {corner}) gave {got}, not {right}")
    return "Now you can give each run one number, and compare methods as in lesson 08."


def _squares(points: Sequence[Pair], corner: Pair) -> int:
    covered = {(x, y) for a, b in points for x in range(a, corner[0]) for y in range(b, corner[1])}
    return len(covered)


CHECKS = {
    "13-pox": pox_by_hand,
    "13-one-point": one_point,
    "13-survivors": survivors,
    "13-area": area,
}
