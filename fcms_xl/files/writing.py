"""Writing files whole or not at all."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..core.problems import FcmsError


def check_writable(path: Path) -> None:
    """Raise FcmsError if the file is sure not to be written, so that no solve is wasted on it."""
    if path.is_dir():
        raise FcmsError(f"Cannot write {path}: that is a folder.")
    if not path.parent.is_dir():
        raise FcmsError(f"Cannot write {path}: the folder {path.parent} does not exist.")
    try:
        if path.exists():
            path.open("r+b").close()
        elif not os.access(path.parent, os.W_OK):
            raise PermissionError
    except OSError as error:
        raise _cannot_write(path, error) from error


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Give a draft to write to, which takes the place of ``path`` only if all went well."""
    check_writable(path)
    draft = path.with_name(f".fcms-{secrets.token_hex(4)}{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        raise _cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _cannot_write(path: Path, error: OSError) -> FcmsError:
    if isinstance(error, PermissionError):
        return FcmsError(f"Cannot write {path}: it is open in Excel or read-only, so close it or choose another name.")
    return FcmsError(f"Cannot write {path}: {(error.strerror or str(error)).lower()}.")
