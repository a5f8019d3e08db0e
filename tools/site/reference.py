"""The API reference: a page for each package, with the names in its `__all__`."""

import importlib

from sphinx.util.inspect import signature, stringify_signature

import fjsp_teach
from fjsp_teach.widgets.panel import Panel

PACKAGES = {
    "fjsp_teach": "The short names",
    "fjsp_teach.shop": "Shops and schedules",
    "fjsp_teach.coding": "Encoding and decoding",
    "fjsp_teach.solvers": "Solvers",
    "fjsp_teach.files": "Files",
    "fjsp_teach.experiments": "Experiments",
    "fjsp_teach.plots": "Plots",
    "fjsp_teach.widgets": "Widgets",
    "fjsp_teach.course.exercises": "Exercises",
    "fjsp_teach.colab": "Colab",
    "fjsp_teach.course.marking": "Tests for assignments",
}


def write(folder):
    folder.mkdir()
    for package, title in PACKAGES.items():
        lines = [title, "=" * len(title), "", f"Import these from `{package}`.", ""]
        lines += [f".. automodule:: {package}"]
        if package == "fjsp_teach":
            lines += ["   :members: InputError", "", "These are also at hand as `ft.NAME`:", ""]
            lines += [
                f"- :py:obj:`~{home}.{name}`: {summary(name)}" for home, name in short_names()
            ]
        else:
            lines += ["   :members:", "   :undoc-members:", "", *constants(package)]
        (folder / f"{package}.rst").write_text("\n".join([*lines, ""]), "utf-8")


def constants(package):
    """The lists of names, such as `LANDSCAPES`. They have no docstring for Sphinx to find."""
    module = importlib.import_module(package)
    return [
        f".. py:data:: {name}\n\n   It has: {', '.join(getattr(module, name))}.\n"
        for name in module.__all__
        if name.isupper()
    ]


def summary(name):
    return getattr(fjsp_teach, name).__doc__.splitlines()[0]


def short_names():
    """Each name that the top of the library takes from a package, with that package."""
    return [
        (package, name)
        for name in fjsp_teach.__all__
        for package in list(PACKAGES)[1:]
        if name in importlib.import_module(package).__all__
    ]


def setup(app):
    """Sphinx calls this, because conf.py names this module as an extension."""
    app.connect("autodoc-process-signature", widget_signature)
    app.connect("autodoc-skip-member", is_clutter)
    return {"parallel_read_safe": True}


def widget_signature(app, what, name, thing, *_):
    """Sphinx would show the `*args, **kwargs` of traitlets' `__new__`."""
    if isinstance(thing, type) and issubclass(thing, Panel):
        own = signature(thing.__init__, bound_method=True)
        return stringify_signature(own, show_annotation=False), None
    return None


def is_clutter(app, what, name, thing, *_):
    """What every widget has, and a named tuple's fields, which its signature shows."""
    is_field = str(thing.__doc__).startswith("Alias for field number")
    return name in ("draw", "warn") or is_field or None
