"""Sphinx's settings. build.py gathers the pages."""

import energymethods

project = "energymethods"
release = energymethods.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax"]
default_role = "code"

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_digits = myst_dmath_allow_space = True
myst_heading_anchors = 3
myst_update_mathjax = False
mathjax_path = "math.js"  # KaTeX, served from the site itself

autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_default_options = {
    "members": True,
    "inherited-members": "BaseException,Mapping,tuple,UserWarning",
}
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "energymethods"
html_static_path = ["static"]
html_css_files = ["katex.min.css", "manual.css"]
html_copy_source = html_show_copyright = False
