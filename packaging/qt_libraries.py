"""Finds the system libraries that Qt lacks on Linux, and installs them or names them exactly."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

WITHOUT_A_DISPLAY = (
    "lib/libQt6Widgets.so.6",
    "lib/libQt6OpenGLWidgets.so.6",
    "plugins/platforms/libqoffscreen.so",
)
FOR_A_WINDOW = ("plugins/platforms/libqxcb.so",)

# Debian names a library's package after it, except for these.
PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def package_of(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    return PACKAGES.get(library, f"{name}{'-' * name[-1].isdigit()}{version}")


def missing_packages(parts: tuple[str, ...]) -> list[str]:
    spec = importlib.util.find_spec("PySide6")
    assert spec and spec.origin
    files = [str(Path(spec.origin).parent / "Qt" / part) for part in parts]
    report = subprocess.run(
        ["ldd", *files], capture_output=True, text=True, check=False, env=os.environ | {"LC_ALL": "C"}
    )
    return sorted({package_of(library) for library in re.findall(r"(\S+) => not found", report.stdout)})


def install(packages: list[str]) -> None:
    """Only as root: asking for a password is for the user to decide."""
    if os.geteuid() == 0 and shutil.which("apt-get"):
        print(f"Installing Qt's system libraries: {' '.join(packages)}", file=sys.stderr)
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
        subprocess.run(command, check=False, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})


def main() -> int:
    everything = WITHOUT_A_DISPLAY + FOR_A_WINDOW
    if sys.platform != "linux" or not shutil.which("ldd") or not (packages := missing_packages(everything)):
        return 0
    install(packages)
    if not (packages := missing_packages(everything)):
        return 0
    print(
        f"Qt lacks system libraries. On Debian or Ubuntu:\n  sudo apt-get install {' '.join(packages)}",
        file=sys.stderr,
    )
    return int(bool(os.environ.get("DISPLAY") or missing_packages(WITHOUT_A_DISPLAY)))


if __name__ == "__main__":
    sys.exit(main())
