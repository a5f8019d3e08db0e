"""What the widgets that work on a shop have in common."""

from html import escape

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.plots.bars import job_colour
from fjsp_teach.shop.instance import Instance, require_shop

MOST_OPERATIONS = 70
MOST_SEARCHED = 500  # operations; a widget that searches must answer a click soon


def shop_for_hand_work(shop: Instance) -> Instance:
    if require_shop(shop).n_operations > MOST_OPERATIONS:
        raise InputError(
            f"This widget has room for {MOST_OPERATIONS} operations, and {shop.name} has"
            f" {shop.n_operations}. Try ft.load('small') or ft.load('medium')."
        )
    return shop


def shop_for_searching(shop: Instance, widget: str, instead: str) -> Instance:
    if require_shop(shop).n_operations > MOST_SEARCHED:
        raise InputError(
            f"{widget} takes shops of up to {MOST_SEARCHED} operations, and this one has"
            f" {shop.n_operations}. Use {instead} instead."
        )
    return shop


def paint(button: w.Button, job: int, chosen: bool) -> None:
    """Give a button its job's colour, and a heavy outline if it is the chosen one."""
    button.style.button_color, button.style.text_color = job_colour(job), "black"
    button.style.font_weight = "bold" if chosen else "normal"
    button.layout.border = f"3px solid {'var(--jp-ui-font-color0)' if chosen else 'transparent'}"


def words(text: str, heading: str = "") -> str:
    """A line of commentary, in which a user's names stay text."""
    heading = f"<b>{escape(heading)}</b> " if heading else ""
    look = 'class="mathjax_ignore tex2jax_ignore" style="line-height:1.5;padding:4px 0"'
    return f"<div {look}>{heading}{escape(text)}</div>"
