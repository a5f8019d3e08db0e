"""OR-Tools' CP-SAT: model.py states the problem, and solving.py runs the solver."""
