"""Reading and writing shops and schedules, and the shops that have names."""

from fjsp_teach.files.catalogue import available, fetch, known_bounds, shop_names
from fjsp_teach.files.loading import load, read
from fjsp_teach.files.schedules import load_schedule
from fjsp_teach.files.writing import save, write

__all__ = [
    "available",
    "fetch",
    "known_bounds",
    "load",
    "load_schedule",
    "read",
    "save",
    "shop_names",
    "write",
]
