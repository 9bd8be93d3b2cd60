"""A program as a payload: the folder that `make package` gives, in a tar archive."""

import os
import subprocess
import tarfile
from pathlib import Path

from app.errors import InputError
from app.files.text import MEGABYTE

EXECUTABLE = "shuntguard.exe" if os.name == "nt" else "shuntguard"
MOST_UNPACKED_MB, MOST_FILES = 2048, 50_000
ANSWER_S = 60.0


def pack(folder: Path, archive: Path) -> None:
    if not (folder / EXECUTABLE).is_file():
        raise InputError(f"{folder}: has no {EXECUTABLE} in it; give the folder that `make package` writes")
    with tarfile.open(archive, "w:gz", compresslevel=6) as tar:
        for path in sorted(folder.iterdir()):
            tar.add(path, path.name)


def unpack(archive: Path, folder: Path) -> None:
    try:
        with tarfile.open(archive) as tar:
            size = 0
            for count, member in enumerate(tar, 1):
                if (size := size + member.size) > MOST_UNPACKED_MB * MEGABYTE or count > MOST_FILES:
                    raise InputError(f"it unpacks to over {MOST_UNPACKED_MB} MB or {MOST_FILES} files")
                tar.extract(member, folder, filter="data")  # nothing can land outside the folder
    except (tarfile.TarError, EOFError) as error:
        raise InputError(f"it cannot be unpacked: {error}") from error
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("rb+" if os.name == "nt" else "rb") as file:
                os.fsync(file.fileno())


def own_environment() -> dict[str, str]:
    """Without what this program's bundle has set up for itself, which would mislead another."""
    environment = dict(os.environ, PYINSTALLER_RESET_ENVIRONMENT="1")
    if "_PYI_APPLICATION_HOME_DIR" in environment or "_PYI_ARCHIVE_FILE" in environment:
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    return environment


def version_of(folder: Path) -> str:
    """By running it, which shows that it can run here."""
    try:
        command = [str(folder.resolve() / EXECUTABLE), "--version"]
        run = subprocess.run(
            command, capture_output=True, timeout=ANSWER_S, check=True, env=own_environment()
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise InputError(
            f"{EXECUTABLE} does not run: {getattr(error, 'strerror', None) or type(error).__name__}"
        ) from error
    return next(iter(run.stdout.decode(errors="replace").splitlines()), "").rpartition(" ")[2][:80] or "?"
