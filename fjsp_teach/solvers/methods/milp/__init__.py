"""Mixed-integer programming: model.py states the problem, and solving.py gives it to HiGHS."""
