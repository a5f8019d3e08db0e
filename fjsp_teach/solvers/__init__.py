"""The frame that every search runs in, and the parts of DBO+SA. Whole methods are in methods/."""

from fjsp_teach.solvers.annealing import metropolis
from fjsp_teach.solvers.behaviours import breed, dance, forage, region, roll, steal
from fjsp_teach.solvers.cec2021 import Cec2021
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.landscapes import LANDSCAPES, StandardLandscape
from fjsp_teach.solvers.perturbations import exchange, insert, reverse
from fjsp_teach.solvers.rescheduling import reschedule
from fjsp_teach.solvers.run import Run
from fjsp_teach.solvers.runner import solve, start
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import BEHAVIOURS, Scene, whole_beetles

__all__ = [
    "BEHAVIOURS",
    "LANDSCAPES",
    "Cec2021",
    "Landscape",
    "Run",
    "Scene",
    "Search",
    "StandardLandscape",
    "breed",
    "dance",
    "exchange",
    "forage",
    "insert",
    "metropolis",
    "region",
    "reschedule",
    "reverse",
    "roll",
    "solve",
    "start",
    "steal",
    "whole_beetles",
]
