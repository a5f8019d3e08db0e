"""Marks folders and courses from release 0.1.0 import `configure` from here."""

from fjsp_teach.grading import configure

__all__ = ["configure"]
