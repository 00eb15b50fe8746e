"""A MkDocs hook that builds the pages from their places in the repository.

Their links then work both there and in the built manual.
"""

from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parent.parent
PAGES = ("README.md", "CITATION.cff", "docs/*.*", "docs/pictures/*", "legacy/*.md")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    theme = [each for each in files if each.src_dir != config.docs_dir]
    names = [path.relative_to(ROOT).as_posix() for glob in PAGES for path in ROOT.glob(glob)]
    pages = [File(name, str(ROOT), config.site_dir, config.use_directory_urls) for name in names]
    return Files([*theme, *pages])
