"""The first rows of an uploaded table, with a dropdown for the role of each column."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as w

from fjsp_teach.files.options import COLUMN_ROLES, LAYOUTS, TIMES
from fjsp_teach.files.tables.plan import Plan, by_letter
from fjsp_teach.widgets.panel import Override, button, labelled, row
from fjsp_teach.workbooks import Faulty

MOST_ROWS, MOST_COLUMNS = 5, 40
CHOICES = {"?": ""} | {role: role for role in COLUMN_ROLES} | {"its own times": TIMES}
SHARED = ("", "machine", "duration", "ignore", TIMES)  # roles that several columns may have
HELP = (
    "Where a message asks for <code>columns</code>, <code>machines</code> or <code>layout</code>,"
    " set them here. Choose <i>machine</i> for a column that holds machines' names, and"
    " <i>its own times</i> for a column that is headed by one machine."
)


class TablePreview(w.VBox):
    """Shows a `Plan`. When the user corrects it, `changed` is called, and `chosen()` says how."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(layout=w.Layout(display="none"))
        self.kind = Override([(name, name) for name in LAYOUTS], **labelled("Layout", "190px"))
        self.confirm = button("These roles are right", "check")
        self.columns = w.Box(layout=w.Layout(overflow="auto", margin="4px 0"))
        self.children = [
            w.HTML(f'<div style="line-height:1.5">{HELP}</div>'),
            self.columns,
            row(self.kind, self.confirm),
        ]
        self.columns.add_class("fjsp-columns")
        self.roles, self._boxes = list[w.Dropdown](), list[w.VBox]()
        self._changed, self._said = changed, dict[str, Any]()
        self._plan: Plan | None = None
        self.kind.observe(lambda _: self._plan and changed(), "value")
        self.confirm.on_click(lambda _: self._say())

    def chosen(self) -> dict[str, Any]:
        return {**self._said, "layout": self.kind.chosen()}

    def forget(self) -> None:
        """What was said of one table does not hold for the next."""
        self._plan, self._said, self.layout.display = None, {}, "none"
        self.kind.forget()

    def show(self, plan: Plan) -> None:
        self._plan, rows = None, plan.first_rows(MOST_ROWS)  # our own changes are not the user's
        shown, joined = range(len(plan.roles))[:MOST_COLUMNS], bool(plan.origin)
        while len(self.roles) < len(shown):
            self._add_column()
        for column in shown:
            role = plan.roles[column] or ("" if plan.refusal else "ignore")
            dropdown = self.roles[column]
            dropdown.value = role if role in CHOICES.values() else "ignore"
            dropdown.disabled, dropdown.tooltip = joined, f"The role of {plan.name(column)}"
            cells = [plan.headings[column], *(cells[column] for cells in rows)]
            self._boxes[column].children[1].value = _cells(cells)
        self.columns.children = self._boxes[: len(shown)]
        self._plan, self.confirm.disabled, self.layout.display = plan, joined, None

    def _add_column(self) -> None:
        column, dropdown = len(self.roles), w.Dropdown(options=CHOICES, layout={"width": "118px"})
        dropdown.observe(lambda _: self._say(column), "value")
        self.roles.append(dropdown)
        self._boxes.append(w.VBox([dropdown, w.HTML()], layout={"width": "122px", "flex": "none"}))

    def _say(self, changed: int | None = None) -> None:
        """Take the roles as they are shown. One that was just chosen leaves its former column."""
        if self._plan is None:
            return
        roles = list(self._plan.roles)
        for column, box in enumerate(self.columns.children):
            roles[column] = box.children[0].value if roles[column] in CHOICES.values() else ""
        if changed is not None and (taken := roles[changed]) not in SHARED:
            roles = ["" if role == taken and c != changed else role for c, role in enumerate(roles)]
        named: dict[str, list[str]] = {}
        for column, role in enumerate(roles):
            heading = str(self._plan.headings[column])
            is_unique = self._plan.find(heading) == [column]
            named.setdefault(role, []).append(heading if is_unique else by_letter(column))
        columns = {role: named[role] for role in COLUMN_ROLES if role in named}
        self._said = {"columns": columns, "machines": named.get(TIMES)}
        self._changed()


def _cells(cells: list[str]) -> str:
    """A heading, and the first cells under it."""
    look = "padding:1px 6px;line-height:22px;height:22px;overflow:hidden;text-overflow:ellipsis"
    looks = [f"{look};font-weight:bold;border-bottom:1px solid #888", *[look] * len(cells[1:])]
    texts = ["(unreadable)" if isinstance(c, Faulty) else escape(c[:60]) for c in cells]
    lines = [f'<div style="{a}" title="{b}">{b}</div>' for a, b in zip(looks, texts, strict=True)]
    start = '<div class="mathjax_ignore tex2jax_ignore" style="white-space:nowrap;width:114px">'
    return f"{start}{''.join(lines)}</div>"
