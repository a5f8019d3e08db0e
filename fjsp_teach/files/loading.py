"""`load` and `read`: one reader for Python, the command line and the upload widget."""

import difflib
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.files.catalogue import named_shop, shop_names
from fjsp_teach.files.options import Options
from fjsp_teach.files.reading import read_bytes, read_path
from fjsp_teach.paths import user_path
from fjsp_teach.shop import Instance
from fjsp_teach.spreadsheets import check_size


def load(
    source: Any,
    *,
    sheet: str | int | None = None,
    ineligible: float | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    first_machine: int | None = None,
    columns: Mapping[str, Any] | None = None,
    machines: Iterable[Any] | None = None,
    layout: str | None = None,
    instance: str | int | None = None,
    header: int | None = None,
) -> Instance:
    """The shop with this name ("factory", "mk01"), in this file, or in this pandas DataFrame.

    Its `notes` say how it was read. An error or a note says when an option is needed:

    - sheet: the worksheet that holds the shop, by name or by number from 1.
    - ineligible: a duration, such as 9999, that means "this machine cannot do it".
    - encoding: the code page of a text file that is not Unicode, such as "cp1252" or "big5".
    - decimal: "." or ",", the decimal mark in a table with times such as 1,250.
    - first_machine: 0 or 1, the number of the first machine in a .fjs or JSON file.
    - columns: a table's headings by role, as in {"job": "Trabajo", "duration": "Tiempo"}.
    - machines: the headings of the columns that each hold one machine's times.
    - layout: "long", "lists", "wide", "flow", "routes" or "matrices". See docs/data.md.
    - instance: one shop of a file that holds several, by name or by number from 1.
    - header: the number of the header's row, or 0 if there is none.
    """
    holds = columns, machines, layout, instance, header
    options = Options(sheet, ineligible, encoding, decimal, first_machine, *holds)
    if hasattr(source, "to_csv") and hasattr(source, "columns"):
        return _from_frame(source, options)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the name of a shop, a path or a DataFrame, not {source!r:.60}.")
    if isinstance(source, str) and (name := source.strip().lower()) in shop_names():
        shop = named_shop(name)
        if os.path.isfile(source):
            note = f"This is not the file {source} in the current folder: for that, say ./{source}"
            return shop.replace(notes=[*shop.notes, note])
        return shop
    path = user_path(source)
    if not os.path.lexists(path):
        nearest = difflib.get_close_matches(path.stem.lower(), shop_names(), n=1)
        raise InputError(
            f"There is no file or shop named {str(source)!r:.200}."
            + (f" Did you mean {nearest[0]!r}?" if nearest else "")
            + f" Give a path, or one of: {', '.join(shop_names())}."
        )
    return read_path(path, options)


def _from_frame(frame: Any, options: Options) -> Instance:
    check_size(2 * frame.size)
    is_labelled = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    is_headed = list(frame.columns) != list(range(frame.shape[1])) or bool(options.named)
    data = frame.to_csv(index=is_labelled, header=is_headed).encode()
    return read_bytes(data, "DataFrame", replace(options, encoding="utf-8"))


def read(
    data: bytes,
    filename: str,
    *,
    sheet: str | int | None = None,
    ineligible: float | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    first_machine: int | None = None,
    columns: Mapping[str, Any] | None = None,
    machines: Iterable[Any] | None = None,
    layout: str | None = None,
    instance: str | int | None = None,
    header: int | None = None,
) -> Instance:
    """`load` for a file that is already in memory, such as an upload."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"Expected the bytes of a file, not {data!r:.60}.")
    holds = columns, machines, layout, instance, header
    options = Options(sheet, ineligible, encoding, decimal, first_machine, *holds)
    return read_bytes(bytes(data), str(filename), options)
