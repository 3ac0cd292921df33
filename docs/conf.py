"""Settings of the manual's site, which `make docs` builds."""

import re

import aidcore

project = "aidcore"
release = aidcore.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]

html_theme = "furo"
html_title = f"aidcore {release}"
html_show_copyright = False
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
myst_heading_anchors = 3

default_role = "py:obj"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
# The docstrings give each type in words, which read better than the annotations' aliases.
autodoc_typehints = "none"
autosummary_generate = False
numpydoc_show_class_members = False
numpydoc_class_members_toctree = False
toc_object_entries_show_parents = "hide"


def name_files_outside_the_manual(app, name, source):
    """A link to a file of the checkout works where the pages are read as Markdown, but not here."""
    source[0] = re.sub(r"\[([^\]]*)\]\(\.\./([^)]*)\)", r"\1 (`\2` in the source)", source[0])


def setup(app):
    app.connect("source-read", name_files_outside_the_manual)
