site_name: spls-rs
site_description: A solver for the multi-objective quadratic assignment problem
theme:
  name: readthedocs
  highlightjs: false
use_directory_urls: false
hooks: [scripts/manual.py]
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            allow_inspection: false
            extensions: [scripts/manual.py]
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false

nav:
  - Overview: index.md
  - Getting started:
      - install.md
      - tutorial.md
  - Using it:
      - spreadsheets.md
      - command-line.md
      - python.md
      - rules.md
      - sizes.md
      - large.md
      - results.md
      - page.md
      - lab.md
      - cluster.md
      - Rust: rust/spls/README.md
  - How it works:
      - solver.md
      - algorithms.md
      - performance.md
      - paper.md
  - Reference:
      - reference.md
      - glossary.md
      - formats.md
  - Working on it:
      - extending.md
      - code.md
      - CONTRIBUTING.md
