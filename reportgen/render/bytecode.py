"""Our own templates' compiled code, kept with the package's own `.pyc` files and under their rules.

It is part of the installation. A project's templates are compiled each time, since nothing that a
project keeps may be run as code.
"""

import hashlib
import sys
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from reportgen import shipped

# The code that decides what a template compiles to.
_RECIPE = ("render/templating.py", "words/jinja.py", "words/formats.py")


def _digest_of_recipe() -> str:
    with suppress(OSError):
        code = b"".join((shipped.PACKAGE / name).read_bytes() for name in _RECIPE)
        return hashlib.sha256(code).hexdigest()
    return ""


# Taken at import, since an upgrade may replace the files of a running process.
_DIGEST = _digest_of_recipe()


class InstalledBytecode(jinja2.FileSystemBytecodeCache):
    """The compiled templates of one kind of Jinja environment.

    A template whose code cannot be read or written is compiled again.
    """

    def __init__(self, kind: str) -> None:
        folder = Path(cache_from_source(__file__)).parent
        super().__init__(str(folder), f"{kind}-%s.{sys.implementation.cache_tag}.j2c")
        self._recipe = _DIGEST and jinja2.__version__ + _DIGEST

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        """The key of one of our own templates. It is empty for any other, which is not cached."""
        is_ours = filename and Path(filename).is_relative_to(shipped.TEMPLATES)
        return super().get_cache_key(name, filename) if is_ours and self._recipe else ""

    def get_source_checksum(self, source: str) -> str:
        """A checksum of the template's source and of the code that compiles it."""
        return super().get_source_checksum(self._recipe + source)

    def load_bytecode(self, bucket: Bucket) -> None:
        """Fill the bucket, if there is current code for it."""
        if bucket.key:
            with suppress(Exception):
                super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep the bucket's code, unless Python is told to write none."""
        if bucket.key and not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)
