"""The pages that Sphinx reads, laid out as in the repository so that every link still holds."""

import re
import shutil

import nbformat

from fjsp_teach.grading.authoring.bundle import write_bundle
from fjsp_teach.grading.authoring.masters import notebooks_in
from fjsp_teach.grading.authoring.secrets import quotes_a_master, secret_passages
from fjsp_teach.paths import COURSE
from tools.site import notebook_page, reference
from tools.site.recordings import front_player

LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)")
LANGUAGES = {".py": "python", ".cff": "yaml", "": "text"}
SECRET = ("solutions", "tests")
KIT = "fjsp-teach.zip"


def write(source, address):
    names = list(notebooks_in(COURSE / "solutions"))
    (source / "_extra").mkdir(parents=True)
    packed = write_bundle(COURSE, names, source / "_extra" / KIT)
    lessons, assignments = (
        [COURSE / name for name in sorted(packed.files) if re.fullmatch(rf"{top}/.*\.ipynb", name)]
        for top in ("notebooks", "assignments")
    )
    for name in map(name_of, lessons + assignments):
        text = packed.files[name].decode()
        page = notebook_page.page(nbformat.reads(text, as_version=4), name, address)
        put(source / name, nbformat.writes(page))
        put(source / "_extra" / name, text)  # for the download button
    readme, glossary = COURSE / "README.md", COURSE / "notebooks/glossary.md"
    # The README's links add the pages for lecturers, which the bundle does not have.
    pages = {*packed.files, *LINK.findall(readme.read_text("utf-8"))}
    docs = [COURSE / name for name in sorted(pages) if re.fullmatch(r"docs/[^/]*\.md", name)]
    manual = [COURSE / "STUDENTS.md", *docs, COURSE / "CHANGELOG.md"]
    passages = secret_passages(COURSE)
    for path in readme, glossary, *manual:
        if quotes_a_master(path.read_text("utf-8"), passages):
            raise ValueError(f"{name_of(path)} holds a master's answer or hidden test. Remove it.")
    for path in glossary, *manual:
        copy(path, source / name_of(path))
    for name, why in sorted(packed.left_out.items()):
        if COURSE / name not in manual:
            print(f"Left out {name}: {why}")
    for name in "STUDENTS.md", "docs/install.md":
        put(source / name, with_kit((COURSE / name).read_text("utf-8"), "../" * name.count("/")))
    for path in readme, glossary, *manual:
        for target in LINK.findall(path.read_text("utf-8")):
            add_linked((path.parent / target).resolve(), source)
    text = readme.read_text("utf-8")
    table = text.partition("\n## Manual")[2]
    manual.sort(key=lambda path: table.find(f"({name_of(path)})"))
    contents = {
        "Lessons": map(name_of, [*lessons, glossary]),
        "Assignments": map(name_of, assignments),
        "Manual": map(name_of, manual),
        "API reference": [f"api/{package}" for package in reference.PACKAGES],
    }
    put(source / "index.md", front_page(text, name_of(lessons[0]), source) + sidebar(contents))


def front_page(readme, first_lesson, source):
    """The README, with the first lesson's question and player in place of its pictures."""
    title, rest = with_kit(readme).split("\n", 1)
    rest = re.sub(r"^!\[.*", "", rest, flags=re.MULTILINE)
    fold = "<details><summary>They give away what some lessons ask you to predict</summary>"
    rest = re.sub(
        r"(?s)(## Headline figures)(.*?)(\n## )", rf"\1\n\n{fold}\2\n</details>\n\3", rest
    )
    notebook = nbformat.read(source / "_extra" / first_lesson, as_version=4)
    question = re.search(r"^\*\*.+\*\*$", notebook.cells[0].source, re.MULTILINE)[0]
    link = first_lesson.replace(".ipynb", ".html")
    start = offer("Start the course", link, "You can read it with nothing installed.")
    return "\n\n".join([title, question, front_player(notebook), start, rest])


def with_kit(text, up=""):
    """A page that says how to install the kit, with the kit itself before its first command."""
    kit = offer("Download the kit", up + KIT, "It has the library, lessons and assignments.")
    return text.replace("```console", f"{kit}\n\n```console", 1)


def offer(words, link, remark):
    return f'<p class="fjsp-start">{notebook_page.button(words, link)} <span>{remark}</span></p>'


def sidebar(contents):
    return "".join(
        "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""])
        for caption, pages in contents.items()
    )


def add_linked(path, source):
    """A linked text file gets a page, and any other file is copied. Sphinx reports the missing."""
    if not path.is_file() or path.suffix in (".md", ".ipynb"):
        return
    name = name_of(path)
    if name.split("/")[0] in SECRET:
        raise ValueError(f"A page links to {name}. The site must not hold it: remove the link.")
    if path.suffix in LANGUAGES:
        code = f"`````{LANGUAGES[path.suffix]}\n{path.read_text('utf-8')}`````"
        put(source / f"{name}.md", f"---\norphan: true\n---\n# `{path.name}`\n\n{code}\n")
    else:
        copy(path, source / name)


def name_of(path):
    return path.relative_to(COURSE).as_posix()


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def copy(path, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(path, target)
