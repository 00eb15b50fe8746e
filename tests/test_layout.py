"""The folders' order, and the imports between files."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent
LAYERS = [
    *(["cli"], ["archive"], ["inspection"], ["methods"], ["programs"], ["weather"], ["fortran"]),
    *(["reading", "output"], ["core"]),
]
DEPTH = {folder: depth for depth, folders in enumerate(LAYERS) for folder in folders}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "port").glob("*/**/*.py"))
}
TREES = {name: ast.parse(path.read_bytes()) for name, path in FILES.items()}


def imported(module):
    """What a file imports anywhere: at its top, in a function, or for type checking alone."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in FILES else node.module


IMPORTS = {module: set(imported(module)) for module in FILES}


def folder(module):
    return module.split(".")[1]


def test_imports_point_down():
    for module, names in IMPORTS.items():
        for name in names & FILES.keys():
            assert DEPTH[folder(name)] >= DEPTH[folder(module)], (module, name)
        assert "click" not in names or folder(module) == "cli"


def test_no_files_import_each_other_in_a_ring():
    TopologicalSorter({module: names & FILES.keys() for module, names in IMPORTS.items()}).prepare()


def test_the_pond_needs_neither_the_reports_model_nor_the_emulated_machine():
    for module, names in IMPORTS.items():
        if module.startswith("port.methods.water"):
            assert not any(
                n.startswith(("port.methods.equilibrium", "port.programs")) for n in names
            )
        if module.startswith("port.methods"):
            assert not any(name.startswith("port.programs.defects") for name in names), module
        for node in ast.walk(TREES[module]):
            if isinstance(node, ast.ImportFrom) and node.module == "port.fortran.real":
                assert not {"Array", "Mask", "Integers"} & {alias.name for alias in node.names}


def test_nothing_but_the_package_itself_is_loose():
    assert {path.name for path in (ROOT / "port").glob("*.py")} == {"__init__.py", "__main__.py"}


def test_every_folder_is_in_the_wheel():
    listed = (ROOT / "setup.cfg").read_text(encoding="utf-8").split()
    assert all(name in listed for name, path in FILES.items() if path.name == "__init__.py")
