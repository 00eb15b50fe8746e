"""Breaks port/programs one operator at a time, and counts how often `wxport reproduce` notices.

Each break is made in a scratch copy. This needs fork(), so Linux or macOS.
"""

import argparse
import ast
import compileall
import copy
import importlib.util
import os
import random
import shutil
import signal
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from known_breaks import KNOWN_BREAKS

ROOT = Path(__file__).resolve().parent.parent
LEAST_SHARE = 0.8
SECONDS = 120
"""A break that outlasts this has got past `reproduce`'s own time limit, and counts as unnoticed."""

PAIRS = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Eq, ast.NotEq),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Lt, ast.Gt),
    (ast.LtE, ast.GtE),
    (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot),
    ("min", "max"),
    ("minimum", "maximum"),
    ("any", "all"),
]
SWAPS = [*PAIRS, *((b, a) for a, b in PAIRS), (ast.FloorDiv, ast.Mult), (ast.Pow, ast.Mult)]


class Break(NamedTuple):
    path: Path
    """From the project's root."""
    label: str
    source: str


def operators(node):
    """Each operator of a node, with the attribute that holds it and its place there."""
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield type(node.op), "op", None
    elif isinstance(node, ast.Compare):
        yield from ((type(op), "ops", place) for place, op in enumerate(node.ops))
    elif isinstance(node, ast.Name):
        yield node.id, "id", None
    elif isinstance(node, ast.Attribute):
        yield node.attr, "attr", None


def running(node):
    """The nodes that run, in a fixed order. The | of a type is not an operation of the program."""
    if isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias":
        return
    yield node
    types = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in types:
            yield from running(child)


def sites(root):
    """Every one-operator break of every file in port/programs."""
    for path in sorted((root / "port" / "programs").rglob("*.py")):
        for number, node in enumerate(running(ast.parse(path.read_text(encoding="utf-8")))):
            for found, attribute, place in operators(node):
                for new in (new for old, new in SWAPS if old == found):
                    yield path.relative_to(root), number, attribute, place, new


def broken(root, path, number, attribute, place, new):
    tree = ast.parse((root / path).read_text(encoding="utf-8"))
    node = list(running(tree))[number]
    before = copy.deepcopy(node)
    if place is None:
        setattr(node, attribute, new if isinstance(new, str) else new())
    else:
        node.ops[place] = new()
    label = f"{path}:{node.lineno}: {ast.unparse(before)}  ->  {ast.unparse(node)}"
    return Break(path, label, ast.unparse(tree))


def known_breaks(root):
    for label, name, old, new in KNOWN_BREAKS:
        path = Path("port", name)
        source = (root / path).read_text(encoding="utf-8")
        if source.count(old) != 1:
            sys.exit(f"{path} no longer has one {old!r}; mend tests/known_breaks.py")
        yield Break(path, label, source.replace(old, new))


def reproduce_status(scratch, first=()):
    """Runs `reproduce` on the copy, in a child that shares our imports of the libraries.

    It is run on each name in `first`, which finds most breaks early, and then on everything.
    """
    sys.stdout.flush()
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    status = 0
    try:
        signal.alarm(SECONDS)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        sys.path.insert(0, str(scratch))
        command = importlib.import_module("port.cli.main").wxport
        for names in (*([name] for name in first), []):
            try:
                command(["reproduce", *names])
            except SystemExit as end:
                status = end.code
            if status:
                break
    except Exception:  # the break stops a module from being imported; Python then exits 1
        status = 1
    finally:
        os._exit(status)


def noticed(scratch, each):
    target = scratch / each.path
    original = target.read_bytes()
    cached = Path(importlib.util.cache_from_source(target))
    cached.unlink(missing_ok=True)  # Python would trust it if the size and the second were alike
    target.write_text(each.source, encoding="utf-8")
    names = tomllib.loads((scratch / "golden" / "runs.toml").read_text(encoding="utf-8"))
    own = [name for name in names if each.path.stem.startswith(name.rpartition(".")[2])]
    try:
        return reproduce_status(scratch, own or [name for name in names if "odd" in name]) == 1
    finally:
        target.write_bytes(original)


def survivors(scratch, breaks):
    count = 0
    for each in breaks:
        if not noticed(scratch, each):
            print(f"  unnoticed: {each.label}", flush=True)
            count += 1
    return count


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100)
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be 1 or more")
    for library in ("click", "f90nml", "fortranformat", "numpy"):
        importlib.import_module(library)
    sys.dont_write_bytecode = True
    with TemporaryDirectory() as name:
        scratch = Path(name)
        for folder in ("port", "fixtures", "golden"):
            shutil.copytree(ROOT / folder, scratch / folder)
        compileall.compile_dir(scratch / "port", quiet=1)
        if reproduce_status(scratch):
            sys.exit("`wxport reproduce` fails with nothing broken; mend that first")
        known = list(known_breaks(scratch))
        missed = survivors(scratch, known)
        print(f"Known breaks: {len(known) - missed} of {len(known)} noticed.")
        every = list(sites(scratch))
        chosen = random.Random(options.seed).sample(every, min(options.count, len(every)))
        caught = len(chosen) - survivors(scratch, (broken(scratch, *site) for site in chosen))
    share = caught / len(chosen)
    print(
        f"Seed {options.seed}: {caught} of {len(chosen)} noticed ({share:.0%}; "
        f"{LEAST_SHARE:.0%} is needed), drawn from {len(every):,} possible breaks."
    )
    sys.exit(1 if missed or share < LEAST_SHARE else 0)


if __name__ == "__main__":
    main()
