"""Whether the disk that a folder should be on is mounted. An empty mount point looks like any other folder."""

import re
from pathlib import Path

LISTED, MOUNTED = Path("/etc/fstab"), Path("/proc/self/mounts")


def missing_mount(folder: Path) -> Path | None:
    """A mount point at or above it that the system lists and has not mounted. None where it keeps no such lists."""
    try:
        missing = _mount_points(LISTED) - _mount_points(MOUNTED)
    except OSError:
        return None
    real = folder.resolve()
    above = {real, *real.parents} - {Path("/")}
    return next((point for point in sorted(missing) if point in above), None)


def _mount_points(table: Path) -> set[Path]:
    rows = (line.split() for line in table.read_text("utf-8", "surrogateescape").splitlines())
    return {
        Path(re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), row[1]))
        for row in rows
        if len(row) > 1 and not row[0].startswith("#")
    }
