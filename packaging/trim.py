"""Makes PyInstaller's folder smaller, on Linux. It needs binutils, as PyInstaller itself does."""

import platform
import re
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

PLUGINS = re.compile(
    r"platforms/libq(xcb|wayland|offscreen)|imageformats/libq(svg|jpeg)|iconengines/|platforminputcontexts/"
    r"|printsupport/|wayland-shell-integration/libxdg|wayland-decoration-client/libbradient"
)
# Qt asks ICU only to sort, to change case and to name zones, and we speak two languages.
ICU_ITEMS = re.compile(
    r"icudt\w+/((coll/)?(root|pool|res_index|en|en_US|zh|zh_Hans\w*|zh_CN)\.res|[^.]+\.(icu|nrm)|[a-z]+[A-Z]\w+\.res|zoneinfo64\.res|metadata\.res)"
)
UNUSED = re.compile(
    r"PySide6/Qt/translations/(?!qtbase_zh_CN)|pyqtgraph/(icons/peegee|colors/maps/CET)|osmium/replication"
)
# Every desktop has these, and its own drivers and printers need its own. The Debian package depends on them.
SYSTEMS_OWN = re.compile(
    r"lib(stdc\+\+|gcc_s|mvec|X11|X11-xcb|glib-2.0|gthread-2.0|dbus-1|fontconfig|freetype|cups)\.so"
)


def trim(inner: Path) -> None:
    """`inner` is the bundle's _internal folder."""
    qt = inner / "PySide6" / "Qt"
    for plugin in _files(qt / "plugins"):
        if not PLUGINS.match(plugin.relative_to(qt / "plugins").as_posix()):
            plugin.unlink()
    for path in _files(inner):
        if SYSTEMS_OWN.match(path.name) or UNUSED.match(path.relative_to(inner).as_posix()):
            path.unlink()
    for library in (inner / "pyproj.libs").glob("libcurl*"):
        _hollow_out(library, users=list(library.parent.glob("libproj*")))
    _remove_unneeded_libraries(inner)
    for library in (qt / "lib").glob("libicudata.so.*"):
        _thin_icu(library)
    for path in _files(inner):
        if _is_elf(path):
            _strip(path)
    _share_bzip2(inner)
    _tidy(inner)


def _share_bzip2(inner: Path) -> None:
    """osmium brings a copy of the library that Python has, and pads it to 2 MB."""
    for own in inner.glob("libbz2.so.1*"):
        for copy in (inner / "osmium.libs").glob("libbz2-*"):
            copy.unlink()
            copy.symlink_to(Path("..", own.name))


def _tidy(inner: Path) -> None:
    for path in sorted(inner.rglob("*"), reverse=True):
        if path.is_symlink() and not path.exists():
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()


def _files(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]


def _is_elf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def _run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def _strip(path: Path) -> None:
    """It is undone where it breaks the alignment of a library that a wheel has renamed."""
    before = path.read_bytes()
    _run("strip", "--strip-unneeded", path)
    loads = re.findall(r"LOAD off\s+(\w+) vaddr (\w+)", _run("objdump", "--private-headers", path))
    if any((int(offset, 16) - int(address, 16)) % 4096 for offset, address in loads):
        path.write_bytes(before)


def _link(library: Path, assembly: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, compiled = Path(scratch) / "source.s", Path(scratch) / "source.o"
        source.write_text(assembly + "\n")
        _run("as", source, "-o", compiled)
        _run("ld", "-shared", "-z", "noexecstack", "-soname", library.name, compiled, "-o", library)


def _hollow_out(library: Path, users: list[Path]) -> None:
    """PROJ links to curl to fetch grids, which we never ask for. In its place, each function answers 0."""
    if platform.machine() == "x86_64":
        names = {
            name
            for user in users
            for name in re.findall(r"U (curl_\w+)$", _run("nm", "--dynamic", user), re.M)
        }
        labels = "".join(f".globl {name}\n.type {name}, @function\n{name}:\n" for name in sorted(names))
        _link(library, f".text\n{labels}xor %eax, %eax\nret")


def _remove_unneeded_libraries(inner: Path) -> None:
    """Those that no module or plug-in links to, however indirectly."""
    binaries = [path for path in _files(inner) if _is_elf(path)]
    spare = {
        path.name: path
        for path in binaries
        if path.parent in (inner, inner / "PySide6/Qt/lib") and re.match(r"lib(?!python)", path.name)
    }
    wanted = [path for path in binaries if path not in spare.values()]
    while wanted:
        needs = re.findall(r"NEEDED\s+(\S+)", _run("objdump", "--private-headers", wanted.pop()))
        wanted += [spare.pop(name) for name in needs if name in spare]
    for path in spare.values():
        path.unlink()


def _icu_items(package: bytes) -> Iterator[tuple[bytes, bytes]]:
    """After its header come a count, each item's two offsets, the names, and the items."""
    table = package[int.from_bytes(package[:2], "little") :]
    entries = list(struct.iter_unpack("<II", table[4 : 4 + 8 * int.from_bytes(table[:4], "little")]))
    for (name_at, data_at), (_, next_at) in zip(entries, [*entries[1:], (0, len(table))], strict=True):
        yield table[name_at : table.index(0, name_at)], table[data_at:next_at]


def _thin_icu(library: Path) -> None:
    """It is one array, which is linked again with only the items that are wanted."""
    symbol = f"icudt{library.suffix[1:]}_dat"
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch) / "data"
        _run("objcopy", "--output-target=binary", "--only-section=.rodata", library, data)
        package = data.read_bytes()
        if package[2:4] != b"\xda\x27":
            raise SystemExit(f"{library}: its data do not begin as ICU's do")
        items = [(name, item) for name, item in _icu_items(package) if ICU_ITEMS.fullmatch(name.decode())]
        header, names_at = package[: int.from_bytes(package[:2], "little")], 4 + 8 * len(items)
        data_at = -(-(names_at + sum(len(name) + 1 for name, _ in items)) // 16) * 16
        table, names, body = struct.pack("<I", len(items)), b"", b""
        for name, item in items:
            table += struct.pack("<II", names_at + len(names), data_at + len(body))
            names, body = names + name + b"\0", body + item + bytes(-len(item) % 16)
        data.write_bytes(header + (table + names).ljust(data_at, b"\0") + body)
        _link(
            library,
            f'.section .rodata\n.balign 16\n.globl {symbol}\n.type {symbol}, @object\n{symbol}: .incbin "{data}"',
        )
