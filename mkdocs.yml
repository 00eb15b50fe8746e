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
  - pymdownx.superfences
hooks:
  - tools/manual_pages.py
  - tools/manual_math.py
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
nav:
  - wxport: README.md
  - Tutorial:
      - docs/tutorial.md
      - docs/flow_chart.md
      - docs/glossary.md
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
  - Reference:
      - docs/install.md
      - docs/upgrading.md
      - docs/reproduction.md
      - docs/api.md
      - docs/decks.md
      - docs/tables.md
      - docs/time.md
      - docs/archives.md
      - docs/machines.md
      - docs/libraries.md
      - docs/limits.md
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
