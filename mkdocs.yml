site_name: wxport
site_dir: build/manual
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
extra_css:
  - docs/manual.css
markdown_extensions:
  - pymdownx.arithmatex:
      generic: true
  - pymdownx.highlight:
      noclasses: true
      pygments_style: friendly
      extend_pygments_lang:
        - {name: console, lang: sh}
  - pymdownx.superfences
hooks:
  - tools/manual_pages.py
  - tools/manual_math.py
  - tools/notebook_page.py
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
nav:
  - wxport: README.md
  - Start here:
      - docs/install.md
      - docs/tutorial.md
      - docs/gallery.md
      - docs/notebook.ipynb
      - docs/data.md
  - Tasks:
      - docs/equil.md
      - docs/tapes.md
      - docs/bay_area.md
      - docs/study.md
      - docs/diff.md
      - docs/water.md
      - docs/equilibrium.md
      - docs/weather.md
      - docs/inspect.md
      - docs/neighbors.md
      - docs/mos.md
      - docs/pop.md
      - docs/advection.md
      - docs/python.md
  - Methods:
      - docs/heat_budget.md
      - docs/regression.md
      - docs/neighbors_method.md
      - docs/advection_method.md
      - docs/scores.md
  - Inputs:
      - docs/decks.md
      - docs/tape_formats.md
      - docs/formats.md
      - docs/tables.md
      - docs/time.md
      - docs/archives.md
      - docs/limits.md
  - Reference:
      - docs/reproduction.md
      - docs/glossary.md
      - docs/api.md
      - docs/upgrading.md
      - docs/flow_chart.md
      - docs/machines.md
      - docs/libraries.md
      - docs/speed.md
      - docs/development.md
  - The original programs:
      - legacy/equil.md
      - legacy/equils.md
      - legacy/thermos.md
      - legacy/portp.md
      - legacy/solr.md
      - legacy/mwbart009.md
      - legacy/bart.md
