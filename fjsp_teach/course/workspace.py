"""A learner's own copy of the course."""

import shutil
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.paths import COURSE, RECORD, atomically, originals_of

FIRST_LESSON = "notebooks/00-start-here.ipynb"


def copy_course(folder: Path) -> list[Path]:
    """Copy the lessons and assignments that `folder` lacks, and return the new files.

    A file that is already there is never touched. To start a lesson afresh, delete it and copy.
    """
    copied, originals = [], originals_of(COURSE)
    for part in ("notebooks", "assignments"):
        for source in sorted((originals / part).rglob("*")):
            relative = source.relative_to(originals)
            target, hidden = folder / relative, any(p.startswith(".") for p in relative.parts)
            if source.is_dir() or hidden or source.name.startswith(Path(RECORD).stem):
                continue
            if target.exists() or target.is_symlink():
                continue
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"Cannot make {target.parent}: {error.strerror}.") from error
            with atomically(target) as scratch:
                shutil.copyfile(source, scratch)
            copied.append(target)
    return copied


def trust(notebooks: list[Path]) -> None:
    """Sign our own notebooks, as `jupyter trust` does, so that stored outputs show in full."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for path in notebooks:
        if path.suffix == ".ipynb":
            notary.sign(nbformat.read(path, as_version=nbformat.NO_CONVERT))
