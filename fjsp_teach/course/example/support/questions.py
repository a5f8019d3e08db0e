"""The self-test of lesson 99. A question makes a new case each time that it is asked."""

import numpy as np

from fjsp_teach.course.quizzes.cases import chart, small_plan
from fjsp_teach.course.quizzes.question import Question


def work_of_a_machine(rng: np.random.Generator) -> Question:
    plan = small_plan(rng)
    machine = int(rng.choice([entry.machine for entry in plan]))
    bars = [entry for entry in plan if entry.machine == machine]
    lengths = [bar.end - bar.start for bar in bars]
    return Question(
        text=f"For how long does M{machine + 1} work in this schedule?",
        case=chart(plan),
        answer=sum(lengths),
        why=f"Add up the lengths of its bars: {' + '.join(map(str, lengths))}.",
        picture=chart(plan, f"Outlined: the work of M{machine + 1}", highlight=bars),
    )


QUESTIONS = [work_of_a_machine]
