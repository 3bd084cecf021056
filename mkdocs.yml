# `tox -e docs` builds the manual into build/site.
site_name: combgen
site_dir: build/site
strict: true
use_directory_urls: false # so that it can be read from the disk
watch: [README.md, examples, plugins, combgen]
exclude_docs: |
  /_site/*
  !/_site/style.css

# Paths start at the root of the repository: see the hook.
hooks: [docs/_site/layout.py]
nav:
  - Home: README.md
  - Using it:
      - docs/installing.md
      - docs/cursors.md
      - docs/families.md
      - docs/items.md
      - docs/scores.md
      - docs/products.md
      - docs/simulations.md
      - docs/searching.md
      - docs/parallel.md
      - docs/compiled-loops.md
      - docs/command-line.md
      - docs/graph-files.md
      - docs/plugins.md
  - Looking up:
      - docs/reference.md
      - docs/plugin-hooks.md
      - docs/performance.md
      - docs/formats.md
  - How it works:
      - docs/middle-levels.md
      - The proof: docs/proof.md
      - docs/architecture.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # it would come from another host
  features: [content.code.copy, navigation.footer, navigation.sections, toc.follow]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
extra_css: [docs/_site/style.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that Markdown viewers make.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [., plugins]
          options:
            allow_inspection: false # read the sources, and import nothing
            extensions: [docs/_site/docstrings.py]
            docstring_section_style: list
            filters: ["!^_[^_]", "!^__(c?init|new|init_subclass|reduce|[gs]etstate|repr|str)__$"]
            heading_level: 3
            line_length: 80
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true
