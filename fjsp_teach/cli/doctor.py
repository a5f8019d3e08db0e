"""`fjsp-teach doctor`."""

import typer

from fjsp_teach.cli.terminal import say

app = typer.Typer()


@app.command()
def doctor() -> None:
    """Say whether this installation works, and how to mend it. A fault gives exit status 1."""
    from fjsp_teach.doctor import examine

    raise typer.Exit(0 if examine(say) else 1)
