"""Helpers for the readers' tests, and a guard that keeps them all off the network."""

import io
import socket

import openpyxl
import pytest

from fjsp_teach import InputError, files
from fjsp_teach.files import catalogue


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path):
    """Downloads go to a port of our own that does not listen, and to an empty cache."""
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setattr(catalogue, "SOURCE", f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        monkeypatch.setattr(catalogue, "cache_folder", lambda: tmp_path / "cache")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture(scope="session")
def read():
    def read(content, name="shop.csv", **options):
        return files.read(
            content.encode() if isinstance(content, str) else content, name, **options
        )

    return read


@pytest.fixture(scope="session")
def refusal(read):
    """The message with which a file is refused. It always starts with the file's name."""

    def refusal(content, name="shop.csv", **options):
        with pytest.raises(InputError) as error:
            read(content, name, **options)
        assert str(error.value).startswith(f"{name}: ")
        return str(error.value)

    return refusal


@pytest.fixture(scope="session")
def workbook():
    """The bytes of a workbook with these sheets of rows, after `edit` has had its first sheet."""

    def workbook(edit=None, **sheets):
        book, data = openpyxl.Workbook(), io.BytesIO()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book.worksheets[0])
        book.save(data)
        return data.getvalue()

    return workbook
