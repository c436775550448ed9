"""Describes what a package offers, and finds what a later description has lost of it."""

import dataclasses
import inspect
from functools import cached_property

PROTOCOLS = {"__call__", "__getitem__", "__iter__", "__len__", "_repr_html_", "_repr_svg_"}


def describe_function(function):
    """Each parameter as its name, its kind and the text of its default, if any."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def describe_class(name, cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("batten")]
    fields = getattr(cls, "_fields", None)
    entry = {"bases": [base.__name__ for base in cls.__mro__ if base.__module__ == "builtins"]}
    if fields:
        entry["tuple"] = list(fields)
    if dataclasses.is_dataclass(cls):
        entry["fields"] = [field.name for field in dataclasses.fields(cls)]
    if fields or inspect.isfunction(cls.__init__):
        entry["parameters"] = describe_function(cls)
    entries = {name: entry}
    for key in sorted(
        {key for base in own for key in [*vars(base), *inspect.get_annotations(base)]}
    ):
        if key.startswith("_") and key not in PROTOCOLS:
            continue
        member = getattr(cls, key, None)
        if inspect.isfunction(member) or inspect.ismethod(member):
            entries[f"{name}.{key}"] = {"parameters": describe_function(member)}
        elif isinstance(member, property) and member.fset:
            entries[f"{name}.{key}"] = {"access": ["get", "set"]}
        elif isinstance(member, property | cached_property) or not fields:
            entries[f"{name}.{key}"] = {"access": ["get"]}
    return entries


def describe_package(package):
    entries = {}
    for name in package.__all__:
        value = getattr(package, name)
        if inspect.isclass(value):
            entries |= describe_class(name, value)
        else:
            entries[name] = {"parameters": describe_function(value)} if callable(value) else {}
    return entries


def takes_the_same_calls(old, new):
    positional = [p for p in old if p[1].startswith("POSITIONAL")]
    added = [p for p in new if p not in old]
    return (
        new[: len(positional)] == positional
        and all(p in new for p in old)
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


KEEPS = {
    "parameters": takes_the_same_calls,
    "fields": lambda old, new: new[: len(old)] == old,
    # Programs unpack a named tuple, so it may not even grow.
    "tuple": lambda old, new: new == old,
    "bases": lambda old, new: set(old) <= set(new),
    "access": lambda old, new: set(old) <= set(new),
}


def losses(released, present):
    """The names that have gone, or changed in a way that a program could notice."""
    return [
        name
        for name, entry in released.items()
        if name not in present
        or not all(
            key in present[name] and KEEPS[key](old, present[name][key])
            for key, old in entry.items()
        )
    ]
