"""How the browser's side of a widget talks to the kernel."""

from typing import Any

import anywidget


class Messenger(anywidget.AnyWidget):
    """The browser sends it a message, and waits for the reply before it sends another."""

    def __init__(self, **state: Any) -> None:
        super().__init__(**state)
        self.on_msg(lambda _, message, __: self.receive(message))

    def receive(self, message: Any) -> None:
        view = message.get("view") if isinstance(message, dict) else None
        try:
            self._act_on(message)
        finally:  # a widget may be shown twice, so the reply names the view that asked
            self.send({"view": view if isinstance(view, int) else None, **self._reply()})

    def _act_on(self, message: Any) -> None:
        raise NotImplementedError

    def _reply(self) -> dict[str, Any]:
        return {}

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """The browser may send messages, but never set a value."""
