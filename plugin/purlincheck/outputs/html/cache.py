"""Compiled templates, kept in Jinja's folder for this user under the system's temporary one.

Compiling them takes a tenth of a second. The report is the same without the cache, so any trouble
with it is passed over.
"""

from contextlib import suppress

import jinja2
from jinja2.bccache import Bucket

from purlincheck import __version__


class _Optional(jinja2.FileSystemBytecodeCache):
    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # a damaged file may raise anything
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def template_cache() -> jinja2.BytecodeCache | None:
    """None where there is no folder that is safely the user's own."""
    with suppress(OSError, RuntimeError):
        return _Optional(pattern=f"purlincheck-{__version__}-jinja-{jinja2.__version__}-%s.cache")
    return None
