"""How a student's function is called, and how what went wrong is put into words.

The widgets, the lessons' `check` and the assignments' tests all use it.
"""
