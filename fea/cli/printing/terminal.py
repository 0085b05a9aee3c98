"""The console through which commands print. A user's text passes through it as text, never as an order."""

import re
from collections.abc import Iterable
from typing import Any

from rich.console import Console, ConsoleOptions, RenderableType
from rich.segment import Segment
from rich.text import Text

# All control characters but the tab and the line feed, and the marks that make a terminal print digits backwards.
CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
UNWRAPPED = 120  # columns, where the output goes to a file or a pipe


class PlainConsole(Console):
    """Shows a control character by its code, such as \\x1b, and a user's "[slab]" or ":a:" as it stands."""

    def __init__(self, stderr: bool) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False)
        if not self.is_terminal:
            self.width = UNWRAPPED

    def render_str(self, text: str, **options: Any) -> Text:
        """Every string comes this way before it is measured, so tables make room for the codes."""
        return super().render_str(_spelt_out(text), **options)

    def render(self, renderable: RenderableType, options: ConsoleOptions | None = None) -> Iterable[Segment]:
        if isinstance(renderable, Text) and CONTROLS.search(renderable.plain):
            renderable = Text(_spelt_out(renderable.plain), renderable.style, end=renderable.end)
        return super().render(renderable, options)


def _spelt_out(text: str) -> str:
    return CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text.replace("\r\n", "\n"))
