"""What Canvas and Moodle would make of an upload, by the rules in docs/lms.md.

These share no code with the kit, and stand in for servers that no test can reach.
"""

import csv
import io
import re
import zipfile


def _rows(path):
    return list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))


def canvas_grades(path):
    """{(user id, assignment's heading): cell}. A blank cell is there too: it erases a grade."""
    header, *rows = _rows(path)
    assert len(header) >= 4 and "Student" in header[0] and "ID" in header[1], "Invalid header row"
    first = next(at for at, text in enumerate(header) if "Section" in text) + 1
    between = ["SIS User ID", "SIS Login ID", "Integration ID", "Root Account"]
    assert header[2 : first - 1] in ([], between[1:2], between[:2], between[:3], between)
    assert {len(row) for row in rows} <= {len(header)}
    return {
        (int(row[1]), header[at]): row[at]
        for row in rows
        if "Points Possible" not in row[0] and any(row[:first])
        for at in range(first, len(header))
        if not re.search("(Current|Final) (Score|Points|Grade)", header[at])
    }


def canvas_comments(path, attachments, groups=()):
    """{user: page}, of the files that name an attachment of that user's."""
    found = {}
    with zipfile.ZipFile(path) as archive:
        for entry in archive.namelist():
            name = entry.rpartition("/")[2]
            for group in groups:
                name = name.removeprefix(group)
            pieces = [piece for piece in name.split("_") if piece != "LATE"]
            numbers = [piece for piece in pieces if piece.isdigit()]
            user, attachment = pieces[1:3] if pieces[0] == "anon" else numbers[:2]
            ignored = pieces[-1].startswith("link") or name.startswith("._")
            if not ignored and int(attachment) in attachments[user]:
                found[user] = archive.read(entry).decode()
    return found


def moodle_grades(
    path, most=100, words=("Identifier", "Grade", "Last modified (grade)", "Participant ")
):
    """{participant: (grade, comment)}. The comment is None if the upload leaves it alone."""
    header, *rows = _rows(path)
    identifier, grade, _ = (header.index(word) for word in words[:3])
    comment = next((at for at, text in enumerate(header) if text.startswith("Feedback")), None)
    assert {len(row) for row in rows} <= {len(header)}
    assert all(row[identifier].startswith(words[3]) for row in rows)
    return {
        int(row[identifier][len(words[3]) :]): (float(row[grade]), comment and row[comment])
        for row in rows
        if row[grade] and 0 <= float(row[grade]) <= most
    }


def moodle_files(path):
    """{participant: page}"""
    found = {}
    with zipfile.ZipFile(path) as archive:
        for entry in archive.namelist():
            for part in entry.split("/"):
                pieces = part.split("_")
                hidden = entry.rpartition("/")[2].startswith((".", "~"))
                if pieces[2:4] == ["assignsubmission", "file"] and not hidden:
                    found[int(pieces[1])] = archive.read(entry).decode()
    return found
