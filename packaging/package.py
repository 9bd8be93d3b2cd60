"""Makes dist/shuntguard and its archive, and on Debian its package. On Windows, run it with Python."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

from deb import make_deb
from licences import gather
from trim import trim

ROOT = Path(__file__).resolve().parent.parent
BUNDLE = ROOT / "dist" / "shuntguard"
MOST_MB = 250


def _version() -> str:
    """Read as text, so that this script needs no import path."""
    source = (ROOT / "app/__init__.py").read_text(encoding="utf-8")
    return str(re.findall(r'__version__ = "(.+)"', source)[0])


def main() -> None:
    os.umask(0o022)
    version, is_linux = _version(), sys.platform == "linux"
    print("Bundling, which takes about a minute")
    freeze = [
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level",
        "ERROR",
        "packaging/shuntguard.spec",
    ]
    subprocess.run(freeze, cwd=ROOT, check=True, env=os.environ | {"PYTHONPATH": str(ROOT)})
    if is_linux:
        trim(BUNDLE / "_internal")
    gather(BUNDLE, ROOT / "build/shuntguard/PYZ-00.toc")
    shutil.copytree(ROOT / "docs", BUNDLE / "manual/docs")
    for readme in ROOT.glob("README*.md"):
        shutil.copy(readme, BUNDLE / "manual")
    size_mb = sum(path.lstat().st_size for path in BUNDLE.rglob("*") if not path.is_dir()) / 1e6
    print(f"dist/shuntguard: {size_mb:.0f} MB")
    if is_linux and size_mb > MOST_MB:
        raise SystemExit(f"It may be at most {MOST_MB} MB. See packaging/trim.py.")
    name = BUNDLE.with_name(f"shuntguard-{version}-{platform.system()}-{platform.machine()}".lower())
    made = [Path(shutil.make_archive(str(name), "gztar" if is_linux else "zip", BUNDLE.parent, BUNDLE.name))]
    made += [make_deb(BUNDLE, version)] if shutil.which("dpkg-deb") else []
    for path in made:
        print(f"dist/{path.name}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
