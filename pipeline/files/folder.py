"""Result folders: written whole or not at all, and never over a file that the product did not write.

Files are made in a staging folder and then moved into place. `manifest.json` lists what is ours, with a hash of
each file, and says whether the move was completed.
"""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...geometry.errors import InputError, SolveError
from ..version import FORMAT

MANIFEST, DOCUMENT, WORK = "manifest.json", "result.json", ".flankfem"


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _manifest(folder: Path) -> dict[str, Any] | None:
    try:
        manifest = json.loads((folder / MANIFEST).read_text("utf-8"))
    except (OSError, ValueError):
        return None
    ours = (
        isinstance(manifest, dict) and manifest.get("product") == "flankfem" and isinstance(manifest.get("files"), dict)
    )
    return manifest if ours else None


def _own_files(folder: Path) -> dict[str, list[str]]:
    """Our files that are still as we wrote them, with their hashes."""
    listed = (_manifest(folder) or {}).get("files", {})
    return {
        name: hashes
        for name, hashes in listed.items()
        if (folder / name).resolve().is_relative_to(folder.resolve())
        and not (folder / name).is_symlink()
        and (folder / name).is_file()
        and _digest(folder / name) in hashes
    }


def _refuse_foreign(folder: Path, names: list[str], own: dict[str, list[str]]) -> None:
    for name in names if _manifest(folder) else [MANIFEST, *names]:
        parent = (folder / name).parent
        if (os.path.lexists(folder / name) and name not in own) or (parent.exists() and not parent.is_dir()):
            raise InputError(
                f"--out {folder}: {name} is there already, and flankfem did not write it, or it was changed since. "
                "Nothing was replaced. Move the file away, or choose another folder."
            )


def check_target(folder: Path) -> None:
    """Refuse a folder that cannot take a result, before any time is spent on one."""
    try:
        existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    except OSError as error:
        raise InputError(f"--out {folder}: {error.strerror}. Choose another folder.") from None
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"--out {folder}: {existing} is not a folder that can be written to. Choose another folder.")
    _check_format(folder, (_manifest(folder) or {}).get("format", FORMAT))
    if not (folder / WORK).is_dir():  # otherwise another run may be at work there; `publish` looks under the lock
        _refuse_foreign(folder, [DOCUMENT, "report.html"], _own_files(folder))


@contextmanager
def disk_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SolveError(
            f"Cannot write to {path}: {error.strerror or error}. Free some space or choose another place, and run the "
            "same command again; what was there is kept."
        ) from None


@contextmanager
def locked(folder: Path, waiting: Callable[[], None] | None = None) -> Iterator[None]:
    """One writer at a time. The lock is re-entrant, and ends with the process however that dies."""
    from filelock import FileLock, Timeout

    with disk_errors(folder):
        (folder / WORK).mkdir(parents=True, exist_ok=True)
        lock = FileLock((folder / WORK / "lock").resolve(), is_singleton=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            if waiting:
                waiting()
            lock.acquire()
    try:
        yield
    finally:
        lock.release()


def publish(folder: Path, write: Callable[[Path], None]) -> None:
    """Let `write` fill a staging folder, then put its files in place of the folder's earlier result."""
    check_target(folder)
    with locked(folder), disk_errors(folder):
        staging = folder / WORK / "staging"
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        try:
            write(staging)
            new = {
                path.relative_to(staging).as_posix(): [_digest(path)]
                for path in sorted(staging.rglob("*"))
                if path.is_file()
            }
            old = _own_files(folder)
            _refuse_foreign(folder, list(new), old)
            both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
            # Both manifests are written before anything is moved, so that a full disk leaves the old result whole.
            for name, files in ("moving", both), ("moved", new):
                manifest = {"product": "flankfem", "format": FORMAT, "complete": files is new, "files": files}
                (staging / f".{name}").write_text(json.dumps(manifest, indent=1), "utf-8")
            (staging / ".moving").replace(folder / MANIFEST)
            for name in sorted(old, key=lambda name: name != DOCUMENT):
                (folder / name).unlink()
            for name in sorted(new, key=lambda name: name == DOCUMENT):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / name).replace(folder / name)
            (staging / ".moved").replace(folder / MANIFEST)
        finally:
            shutil.rmtree(staging, ignore_errors=True)


def check_file(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file.")
    if os.path.lexists(path) and not overwrite:
        raise InputError(f"{path} is there already. Choose another name, or pass --overwrite to replace it.")


def write_file(path: Path, write: Callable[[Path], None], overwrite: bool) -> None:
    """One file that the user named, written beside its place and then moved there."""
    check_file(path, overwrite)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot make its folder ({error.strerror}). Choose another place.") from None
    with disk_errors(path), tempfile.TemporaryDirectory(dir=path.parent, prefix=".flankfem-") as staging:
        write(Path(staging) / path.name)
        (Path(staging) / path.name).replace(path)


def _check_format(folder: Path, found: object) -> None:
    if not isinstance(found, int) or found > FORMAT:
        raise InputError(
            f"{folder} has result format {found}; this version of flankfem reads formats up to {FORMAT}. Upgrade "
            "flankfem."
        )


def read_document(folder: Path) -> dict[str, Any]:
    """The result document of a folder that is whole."""
    remedy = "Name a folder that `flankfem run`, `cycle` or `study` wrote, or run that command again."
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. {remedy}")
    manifest = _manifest(folder)
    try:
        document = json.loads((folder / DOCUMENT).read_text("utf-8"))
    except (OSError, ValueError):
        document = None
    for part in (document, manifest):
        if isinstance(part, dict) and isinstance(part.get("format"), int):
            _check_format(folder, part["format"])
    if manifest is None and not (folder / WORK).is_dir():
        raise InputError(f"{folder} is not a flankfem result: it has no {MANIFEST} of ours. {remedy}")
    if manifest is None or not manifest.get("complete") or not isinstance(document, dict):
        raise InputError(f"{folder} is half-written: its {DOCUMENT} or {MANIFEST} is missing or incomplete. {remedy}")
    for name, hashes in manifest["files"].items():
        needed = name == DOCUMENT or name.endswith(".vtu") or name.startswith("inputs/")
        if needed and not ((folder / name).is_file() and _digest(folder / name) in hashes):
            raise InputError(f"{folder} is half-written or damaged: {name} is missing or was changed. {remedy}")
    return document
