"""Records and results as bytes: a line of JSON, then the numbers of the arrays.

Decoding makes only plain values, arrays of numbers, messages and our own dataclasses, and calls
no method of a dataclass. Types survive, since a template may print 1 and 1.0 differently. So does
a dataclass that stands in two places, since a template may ask whether they are the same.
"""

import dataclasses
import datetime
import json
import math
import re
from importlib import import_module
from typing import Any

import numpy as np

from reportgen.config.site import Site
from reportgen.words import Message

_HOMES = re.compile(r"reportgen\.(analysis|devices|waves)(\.[a-z][a-z_]*)+")
_ARRAY_KINDS = "biufMmU"  # never objects
_SEQUENCES = {"list": list, "tuple": tuple}


class CodecError(ValueError):
    """A value that cannot be stored as it is, or bytes that hold none."""


def encode(value: Any, site: Site) -> bytes:
    """A value as bytes. The site is left out wherever the value refers to it."""
    encoder = _Encoder(site)
    tree = json.dumps(encoder.tree(value), separators=(",", ":"))
    return b"".join([tree.encode(), b"\n", *encoder.numbers])


def decode(content: bytes, site: Site) -> Any:
    """The reverse of `encode`, with this site in place of the one left out."""
    try:
        end = content.index(b"\n")
        return _Decoder(site, memoryview(content)[end + 1 :]).value(json.loads(content[:end]))
    except Exception as error:
        raise CodecError(f"not an entry of this version: {error}") from error


class _Encoder:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.numbers: list[memoryview] = []
        self.places: dict[int, int] = {}  # by `id`: the order in which dataclasses were finished

    def tree(self, value: Any) -> Any:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if kind in _SEQUENCES.values():
            return [kind.__name__, *map(self.tree, value)]
        if kind is dict:
            return ["dict", *([self.tree(key), self.tree(item)] for key, item in value.items())]
        if kind is Message:
            return ["message", value.code, self.tree(value.values), value.plural, value.context]
        if kind is datetime.date:
            return ["date", value.isoformat()]
        if (kind is np.ndarray or isinstance(value, np.generic)) and (
            value.dtype.kind in _ARRAY_KINDS
        ):
            order = "F" if np.isfortran(np.asarray(value)) else "C"
            flat = np.ascontiguousarray(np.ravel(value, order))  # type: ignore[call-overload]
            self.numbers.append(flat.view(np.uint8).data)  # which is copied only once, to be joined
            tag = "array" if kind is np.ndarray else "scalar"
            return [tag, np.asarray(value).dtype.str, value.shape, order]
        if value is self.site:
            return ["site"]
        if dataclasses.is_dataclass(value):  # a subclass that adds no field is stored as its base
            kind = next(base for base in kind.__mro__ if "__dataclass_fields__" in vars(base))
        if dataclasses.is_dataclass(value) and _HOMES.fullmatch(kind.__module__):
            if id(value) in self.places:
                return ["same", self.places[id(value)]]
            parts = [self.tree(getattr(value, f.name)) for f in dataclasses.fields(value)]
            self.places[id(value)] = len(self.places)
            return ["dataclass", kind.__module__, kind.__qualname__, *parts]
        raise CodecError(f"a {kind.__module__}.{kind.__qualname__} cannot be stored")


class _Decoder:
    def __init__(self, site: Site, numbers: memoryview) -> None:
        self.site, self.numbers = site, numbers
        self.finished: list[Any] = []

    def value(self, tree: Any) -> Any:
        match tree:
            case None | bool() | int() | float() | str():
                return tree
            case ["list" | "tuple" as kind, *items]:
                return _SEQUENCES[kind](map(self.value, items))
            case ["dict", *pairs]:
                return {self.value(key): self.value(item) for key, item in pairs}
            case ["message", code, values, plural, context]:
                return Message(code, self.value(values), plural, context)
            case ["date", text]:
                return datetime.date.fromisoformat(text)
            case ["array", dtype, shape, order]:
                return self._array(np.dtype(dtype), shape, order)
            case ["scalar", dtype, shape, order]:
                return self._array(np.dtype(dtype), shape, order)[()]
            case ["site"]:
                return self.site
            case ["same", int(place)]:
                return self.finished[place]
            case ["dataclass", module, name, *parts] if _HOMES.fullmatch(module):
                return self._dataclass(module, name, parts)
        raise CodecError("an unknown kind of value")

    def _array(self, dtype: np.dtype[Any], shape: list[int], order: Any) -> Any:
        if dtype.kind not in _ARRAY_KINDS:
            raise CodecError(f"an array of {dtype}")
        size = math.prod(shape) * dtype.itemsize
        own, self.numbers = self.numbers[:size], self.numbers[size:]
        return np.frombuffer(own, dtype).reshape(shape, order=order).copy(order)

    def _dataclass(self, module: str, name: str, parts: list[Any]) -> Any:
        kind: Any = vars(import_module(module))[name]
        if not (isinstance(kind, type) and kind.__module__ == module):
            raise CodecError(f"{name} is not a class of {module}")
        made: Any = object.__new__(kind)
        for field, part in zip(dataclasses.fields(made), parts, strict=True):
            object.__setattr__(made, field.name, self.value(part))
        self.finished.append(made)
        return made
