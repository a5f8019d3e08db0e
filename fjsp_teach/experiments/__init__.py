"""Comparing methods fairly: many seeds, one budget, and statistics that allow for luck."""

from fjsp_teach.experiments.bench import compare
from fjsp_teach.experiments.plan import variant
from fjsp_teach.experiments.results import Results, load_results, quoted

__all__ = ["Results", "compare", "load_results", "quoted", "variant"]
