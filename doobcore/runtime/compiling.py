"""Compile a function with numba, with a cache whose faults cost only time. This loads numba.

numba's own cache lets errors of reading and writing through, and runs whatever machine code it
finds. It also writes its index (.nbi) before the code (.nbc), so after a failed write the index
can point to the code of an older source. Here each entry says what it was compiled from, under a
checksum. An entry that does not fit counts as absent: numba compiles again, and writes over it.
"""

import contextlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

Function = TypeVar("Function", bound=Callable[..., Any])


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """The files of one function. Damaged bytes can make pickle raise any exception."""

    def _load_index(self) -> Any:
        with contextlib.suppress(Exception):
            return super()._load_index()
        return {}

    def _origin(self, key: object) -> object:
        """The version of numba, the source, and the types and processor that are in `key`."""
        return self._version, self._source_stamp, key

    def save(self, key: object, code: object) -> None:
        entry = self._dump((self._origin(key), code))
        super().save(key, (zlib.crc32(entry), entry))

    def load(self, key: object) -> object:
        with contextlib.suppress(Exception):
            checksum, entry = super().load(key)
            if checksum == zlib.crc32(entry):
                origin, code = pickle.loads(entry)
                return code if origin == self._origin(key) else None
        return None


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: object, code: object) -> None:
        with contextlib.suppress(OSError):  # The disk is full, or not ours to write on.
            super().save_overload(signature, code)


def compiled(function: Function, **options: object) -> Function:
    """`numba.njit` with these options. Other threads run while the compiled function does."""
    dispatcher = numba.njit(nogil=True, **options)(function)
    # Without a folder for the cache, or with a numba whose cache has other parts, we keep none.
    with contextlib.suppress(RuntimeError, OSError, AttributeError, TypeError):
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)
