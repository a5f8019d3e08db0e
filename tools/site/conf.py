"""Sphinx's settings. The pages that it reads are written by sources.py and reference.py."""

import tomllib

from fjsp_teach.paths import COURSE

project = html_title = "fjsp-teach"
release = tomllib.loads((COURSE / "pyproject.toml").read_text("utf-8"))["project"]["version"]
copyright = "The fjsp-teach contributors, under the MIT licence"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.viewcode", "sphinxcontrib.katex"]
extensions += ["tools.site.reference"]
exclude_patterns = ["_*"]
smartquotes = False  # the text stays as it is in JupyterLab

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
nb_execution_mode = "off"
nb_ipywidgets_js = {}  # these would come from elsewhere
nb_merge_streams = True
katex_css_path = "katex/katex.min.css"
katex_options = 'ignoredClasses: ["cell", "fjsp-recorded"]'

default_role = "code"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
autodoc_inherit_docstrings = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_theme_options = {
    "top_of_page_buttons": [],
    "light_css_variables": {
        "color-brand-primary": "#005f96",
        "color-brand-content": "#005f96",
        "color-brand-visited": "#005f96",
    },
    "dark_css_variables": {
        "color-brand-primary": "#6cc0f0",
        "color-brand-content": "#6cc0f0",
        "color-brand-visited": "#6cc0f0",
    },
}
pygments_dark_style = "github-dark"
html_favicon = "browser/icon.svg"
html_css_files = ["course.css"]
html_js_files = [("course.js", {"defer": "defer"})]
html_copy_source = False
html_domain_indices = False
html_use_index = False


def setup(app):
    app.config.html_static_path = [str(app.srcdir / "_static")]
    app.config.html_extra_path = [str(app.srcdir / "_extra")]
