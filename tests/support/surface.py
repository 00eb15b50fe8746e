"""What a release offers its users. Run it in a release's checkout to write that release's list."""

import dataclasses
import inspect
import json

import click

import port
from port.cli.main import wxport


def _parameters(routine):
    every = inspect.signature(routine).parameters.values()
    return [f"*{each.name}" if each.kind == each.KEYWORD_ONLY else each.name for each in every]


def _flags(command, words):
    yield (
        " ".join(words),
        sorted(
            f"*{flag}"
            for each in command.params
            if isinstance(each, click.Option)
            for flag in each.opts
        ),
    )
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from _flags(command.get_command(None, name), (*words, name))


def surface():
    """Each name's arguments or flags. A star marks one that is given by name, in any order."""
    offered = dict(_flags(wxport, ("wxport",)))
    for name in port.__all__:
        thing = getattr(port, name)
        if not inspect.isclass(thing):
            offered[name] = _parameters(thing)
            continue
        offered[name] = _parameters(thing) if dataclasses.is_dataclass(thing) else []
        for member, value in inspect.getmembers(thing):
            routine = value.fget if isinstance(value, property) else value
            if (
                member[0] != "_"
                and getattr(routine, "__module__", "")
                and routine.__module__.startswith("port.")
                and inspect.isroutine(routine)
            ):
                offered[f"{name}.{member}"] = _parameters(routine)
    return offered


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(parts)}" for name, parts in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
