"""Naming the drafts of a write, and clearing away those that a killed run has left.

Drafts are hidden files beside their targets, so they take the folder's usual rights. Those of one write share a random
mark with a lock file. Drafts whose lock is free are abandoned.
"""

import os
import re
import stat
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .locks import locked

_PREFIX = ".gearmesh-"
_MARKED = re.compile(r"(\.gearmesh-[0-9a-f]{24})\.(lock|\d+\.(draft|old)(\.\w+)?)")
_SUFFIX = re.compile(r"\.\w{1,8}")
_NO_LOCK = (OSError, NotImplementedError)  # it is held, or this disk has no locks

# Earlier releases wrote into a temporary folder, and held no lock.
_OLD_FOLDER = re.compile(r"\.gearmesh-[a-z0-9_]{8}")
_EXPORTED = re.compile(r"(pinion|wheel|rack|assembly)(-[a-z-]+)?\.(stl|step|3mf|obj|ply|vtk|dxf|csv)")
_OLD_FOLDER_IDLE = 3600  # s without a change, after which nothing can still be writing there


def backup_of(draft: Path) -> Path:
    """Where the file that a draft replaces is kept meanwhile."""
    return draft.with_name(draft.name.replace(".draft", ".old", 1))


def _remove(files: Sequence[Path]) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()


def _claim(folder: Path, held: ExitStack) -> str:
    """A new mark, with its lock held where the disk allows."""
    for _ in range(5):
        mark = _PREFIX + os.urandom(12).hex()
        lock = folder / f"{mark}.lock"
        held.callback(_remove, [lock])
        with suppress(*_NO_LOCK):
            held.enter_context(locked(lock))
            # Between its making and its locking, another write may have taken it for abandoned.
            if lock.exists():
                break
    return mark


@contextmanager
def drafts_for(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """A path beside each target, with the same suffix. Whatever is left of them is removed afterwards."""
    folder = targets[0].parent
    clear_abandoned(folder)
    with ExitStack() as held:
        mark = _claim(folder, held)
        # Not the target's whole name, which may be as long as a name can be.
        suffixes = (target.suffix if _SUFFIX.fullmatch(target.suffix) else "" for target in targets)
        drafts = [folder / f"{mark}.{number}.draft{suffix}" for number, suffix in enumerate(suffixes)]
        held.callback(_remove, [*drafts, *map(backup_of, drafts)])
        yield drafts


def _clear_old_folder(folder: Path) -> None:
    status = folder.lstat()
    if not stat.S_ISDIR(status.st_mode):
        return
    files = {file: file.lstat() for file in folder.iterdir()}
    names = {file.name.removesuffix(".old") for file in files}
    exported = all(map(_EXPORTED.fullmatch, names))
    if not all(stat.S_ISREG(each.st_mode) for each in files.values()) or (len(names) > 1 and not exported):
        return
    # A user's folder may be named alike, as .gearmesh-settings is. So two of three signs must agree.
    private = stat.S_IMODE(status.st_mode) & 0o077 == 0
    is_word = folder.name.removeprefix(_PREFIX).isalpha()
    idle = time.time() - max(each.st_mtime for each in (status, *files.values()))
    if exported + private + (not is_word) >= 2 and idle > _OLD_FOLDER_IDLE:
        _remove(list(files))
        folder.rmdir()


def clear_abandoned(folder: Path) -> None:
    """Never fails: what cannot be cleared, or told to be abandoned, stays."""
    marked: dict[str, list[Path]] = {}
    with suppress(OSError):
        for name in os.listdir(folder):
            if found := _MARKED.fullmatch(name):
                marked.setdefault(found[1], []).extend([] if found[2] == "lock" else [folder / name])
            elif _OLD_FOLDER.fullmatch(name):
                with suppress(OSError):
                    _clear_old_folder(folder / name)
    for mark, files in marked.items():
        with suppress(*_NO_LOCK), locked(folder / f"{mark}.lock"):
            _remove(files)
