"""What the widgets that work on a shop have in common."""

from html import escape

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.genes import Seed, checked_genes, random_genes
from fjsp_teach.errors import InputError
from fjsp_teach.shop.instance import Instance, require_shop
from fjsp_teach.shop.orders import Key, operation_name

MOST_BY_HAND = 70  # operations
MOST_SEARCHED = 500  # a widget that searches must answer a click soon


def small_shop(
    shop: Instance, most: int = MOST_BY_HAND, instead: str = "ft.load('small')"
) -> Instance:
    if require_shop(shop).n_operations > most:
        raise InputError(
            f"This widget has room for {most} operations, and {shop.name} has"
            f" {shop.n_operations}. Try {instead} instead."
        )
    return shop


def first_beetle(shop: Instance, genes: ArrayLike | None, seed: Seed = 0) -> np.ndarray:
    """A copy of the genes that a widget was given, or else random ones."""
    beetles = checked_genes(shop, random_genes(shop, seed=seed) if genes is None else genes)
    if len(beetles) != 1:
        raise InputError(f"This widget shows one beetle, but genes has {len(beetles)} rows.")
    return beetles[0].copy()


def machine_at(shop: Instance, height: float) -> int:
    """The machine whose row of a Gantt chart is nearest."""
    return max(0, min(round(height), shop.n_machines - 1))


def machine_that_can(shop: Instance, key: Key, height: float) -> int:
    """The machine on whose row an operation was dropped, if it can run the operation."""
    machine, able = machine_at(shop, height), sorted(shop.jobs[key[0]][key[1]])
    if machine not in able:
        others = ", ".join(shop.machine_names[other] for other in able)
        name = shop.machine_names[machine]
        raise InputError(f"{name} cannot run {operation_name(key)}. These can: {others}.")
    return machine


def words(text: str, heading: str = "") -> str:
    """A line of commentary, in which a user's names stay text."""
    heading = f"<b>{escape(heading)}</b> " if heading else ""
    look = 'class="mathjax_ignore tex2jax_ignore" style="line-height:1.5;padding:4px 0"'
    return f"<div {look}>{heading}{escape(text)}</div>"


def warning(text: str) -> str:
    look = "border-left:4px solid #D55E00;padding:2px 8px;line-height:1.5;white-space:pre-line"
    start = f'<div role="alert" class="mathjax_ignore tex2jax_ignore" style="{look}">'
    return f"{start}{escape(text)}</div>"
