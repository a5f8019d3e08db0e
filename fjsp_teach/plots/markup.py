"""What every SVG picture is built from. Text is escaped here, so a user's name stays a name."""

from html import escape

from fjsp_teach.plots.bars import INK


def svg_text(x: float, y: float, text: str, anchor: str = "start", look: str = "") -> str:
    """Text whose middle is at height `y`. `anchor` is start, middle or end."""
    place = f'x="{x:.1f}" y="{y:.1f}" dy=".35em" text-anchor="{anchor}"'
    return f"<text {place} {look}".rstrip() + f">{escape(text)}</text>"


def svg_picture(content: str, width: int, height: float, *, kind: str, label: str) -> str:
    """An <svg> element of the class `kind`. Its white ground makes it readable in a dark theme."""
    white = f'<rect width="{width}" height="{height}" fill="#fff"/>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img"'
        f' class="{kind} mathjax_ignore tex2jax_ignore" aria-label="{escape(label)}"'
        f' style="width:100%;max-width:{width}px;display:block" fill="{INK}" font-size="12"'
        f' font-family="sans-serif">{white}{content}</svg>'
    )
