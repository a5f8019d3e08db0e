"""Tabu search on the critical path. Read graph.py, timing.py, prices.py, walk.py and team.py."""
