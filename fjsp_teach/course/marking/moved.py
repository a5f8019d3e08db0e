"""The paths that functions had in release 0.1.0.

An assignment names what it bans and allows by path, and lecturers keep their masters. So the guard
knows a function by its old path too. Whoever moves a function adds a line here.
"""

_METHODS = ["dbo", "dbo_sa", "dispatch", "exhaustive", "ga", "gwo", "pso", "random_search"]
_METHODS += ["sa", "woa"]
_TABLES = ("headings", "labels", "lists", "names", "routes", "rows", "sheets", "wide", "workbook")

#: {today's path: the old one}
MOVED = {
    **{f"solvers.methods.{name}": f"solvers.{name}" for name in _METHODS},
    "solvers.methods.cp_sat.model": "solvers.cp_model",
    "solvers.methods.cp_sat.solving": "solvers.cp_sat",
    "solvers.methods.tabu.graph": "solvers.graph",
    "solvers.methods.tabu.timing": "solvers.graph",
    "solvers.methods.tabu.prices": "solvers.tabu_walk",
    "solvers.methods.tabu.team": "solvers.tabu",
    "solvers.methods.tabu.walk": "solvers.tabu_walk",
    "solvers.history": "solvers.search",
    **{f"files.tables.{name}": f"files.{name}" for name in _TABLES},
    "files.tables.notes": "files.table_notes",
    "files.tables.shops": "files.tables",
    "coding.compiling": "coding.machinery",
    "coding.cores": "coding.machinery",
    "course.feedback.calling.fresh": "course.marking.judges.fresh",
    "course.feedback.wrong.Wrong": "course.marking.judges.Wrong",
    "grading": "course.grading",
    "shop.schedule.require_schedule": "shop.objectives.require_schedule",
}


def paths_of(name: str) -> list[str]:
    """A function's dotted path, and the one that it had before if it has moved."""
    for now, before in MOVED.items():
        if f"{name}.".startswith(f"{now}."):
            return [name, before + name.removeprefix(now)]
    return [name]
