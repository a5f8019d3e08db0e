"""Self-test for lesson 00: reading a Gantt chart."""

import numpy as np

from fjsp_teach.course.quizzes.cases import chart, small_plan
from fjsp_teach.course.quizzes.question import Question


def makespan(rng: np.random.Generator) -> Question:
    plan = small_plan(rng)
    last = [entry for entry in plan if entry.end == plan.makespan]
    horizon = min(plan.makespan + int(rng.integers(1, 4)), 15)
    return Question(
        text="What is the makespan of this schedule?",
        case=chart(plan, horizon=horizon),
        answer=plan.makespan,
        why=f"The makespan is the time at which the last operation ends: here {last[0].end}.",
        picture=chart(plan, "Outlined: the last to end", horizon=horizon, highlight=last),
    )


def job_ends(rng: np.random.Generator) -> Question:
    while True:
        plan, job = small_plan(rng), int(rng.integers(3))
        bars = [entry for entry in plan if entry.job == job]
        end = max(entry.end for entry in bars)
        row_ends = max((entry.end for entry in plan if entry.machine == job), default=0)
        if end not in (plan.makespan, row_ends):  # taking a row for a job must give another answer
            break
    return Question(
        text=f"At what time is job J{job + 1} finished?",
        case=chart(plan),
        answer=end,
        why=f"A row is a machine, so follow the job's colour from row to row. Its last operation,"
        f" P({job + 1},{len(bars)}), ends at {end}.",
        picture=chart(plan, f"Outlined: job J{job + 1}", highlight=bars),
    )


def idle_time(rng: np.random.Generator) -> Question:
    while True:
        plan, machine = small_plan(rng), int(rng.integers(3))
        bars = sorted((e for e in plan if e.machine == machine), key=lambda entry: entry.start)
        if len(bars) > 1:
            break
    lengths = [entry.end - entry.start for entry in bars]
    idle = plan.makespan - sum(lengths)
    return Question(
        text=f"Between time 0 and the end of the schedule, for how long is M{machine + 1} idle?",
        case=chart(plan),
        answer=idle,
        why=f"The schedule lasts {plan.makespan}, and M{machine + 1} works for"
        f" {' + '.join(map(str, lengths))} = {sum(lengths)}. That leaves {idle}.",
        picture=chart(plan, f"Outlined: the work of M{machine + 1}", highlight=bars),
    )


QUESTIONS = [makespan, job_ends, idle_time]
