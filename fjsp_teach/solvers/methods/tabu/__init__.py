"""Tabu search on the critical path. Read graph.py, then walk.py, then team.py."""
