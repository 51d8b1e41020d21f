# `yieldlib build` executes the notebooks, then renders a copy of the book with these settings.
title: Release Control with Random Yield
author: The yieldlib developers
copyright: "2026"
exclude_patterns: [".*", "**/.*"]

execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

# The build fills in the address from its environment; see book/rerun.md.
repository:
  url: ""

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx_proof
    - yieldbook.build.extensions.assets
    - yieldbook.build.extensions.dress
    - yieldbook.build.extensions.links
    - yieldbook.build.extensions.numbering
    - yieldbook.build.extensions.versions
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: literal
    html_css_files: [book.css]
    html_domain_indices: false
    html_static_path: [book/_static]
    mathjax3_config:
      options: {enableMenu: false}
    myst_heading_anchors: 4
    myst_heading_slug_func: yieldbook.build.extensions.links.jupyter_anchor
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    napoleon_use_param: false
    napoleon_use_rtype: false
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_render_markdown_format: myst
    smartquotes_action: q  # and no dashes, which would spoil an option such as --fit
    # Figures and tables go unnumbered, so that "Figure 3" always means the report's.
    numfig_format: {figure: "%.0s", table: "%.0s"}
