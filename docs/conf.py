"""Sphinx's settings for the manual: ``sphinx-build --fail-on-warning docs site``."""

from nx_hypermod import __version__

project = html_title = "nx-hypermod"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_show_copyright = False
html_copy_source = False

# Links such as page.md#heading then work both here and where the Markdown is read as it is.
myst_heading_anchors = 3

# In a docstring, `name` links to a public name if there is one, and is otherwise set as code.
default_role = "py:obj"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give the types in words
napoleon_use_rtype = False
