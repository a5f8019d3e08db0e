"""How a student's function is called, and how what went wrong is put into words.

The lessons' `check` and the assignments' `Marker` both stand on this.
"""
