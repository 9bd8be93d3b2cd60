"""The manual leads where it says, and every command, flag, file and function that it names exists."""

import re
import shlex
from pkgutil import resolve_name

import click
import pytest

import app.supervision
from app.analysis.archive import Archive
from app.cli import shuntguard
from app.recording.database import Keyring
from tests.support import ROOT

DOCS = ROOT / "docs"
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted(DOCS.rglob("*.md"))]
PROGRAM = re.compile(r"(?:^|[\s|(])(?:shuntguard|\S*python main\.py) (?=[a-z-])(.*)")
OF_OTHER_PROGRAMS = {"--no-install-recommends"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(page):
    return page.read_text(encoding="utf-8")


def links(page):
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", read(page))
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", re.sub(r"(?ms)^```.*?^```", "", read(page)), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code_in(text):
    """Each line of a block, and each span between backticks."""
    text, fenced = re.sub(r"\\\n\s*", " ", text), r"(?ms)^ *```\w*\n(.*?)^ *```"
    prose = re.sub(fenced, "", text)
    lines = [line for block in re.findall(fenced, text) for line in block.splitlines()]
    lines += re.findall(r"^ {4,}(\S.*)", re.sub(r"`[^`]+`", "", prose), re.M)
    return [" ".join(each.split()) for each in [*lines, *re.findall(r"`([^`]+)`", prose)]]


def flags_of(command):
    return {"--help", *(flag for each in command.params for flag in each.opts + each.secondary_opts)}


def all_flags(command=shuntguard):
    names = command.list_commands(None) if isinstance(command, click.Group) else ()
    return flags_of(command).union(*(all_flags(command.get_command(None, name)) for name in names))


def flags_in(words):
    return [flag for word in words for flag in re.findall(r"^\[?(--?[a-z][\w-]*)", word)]


def alternatives(line):
    """`campaign hooks|hump` is two commands."""
    choice = re.search(r"[\w-]+(\\?\|[\w-]+)+", line)
    words = re.split(r"\\?\|", choice[0]) if choice else ()
    return [line.replace(choice[0], word) for word in words] or [line]


def mistakes_in_command(line):
    words = shlex.split(re.split(r" (?:\||&&|>|#) |; ", line)[0].replace("'", " "))
    command, flags = shuntguard, set()
    if words[0].startswith("-") and words[0] not in flags_of(command):
        words.insert(0, "train")
    while isinstance(command, click.Group) and words and re.fullmatch(r"[a-z][a-z-]*", words[0]):
        flags |= flags_of(command) - flags_of(shuntguard)
        if (command := command.get_command(None, name := words.pop(0))) is None:
            return [f"{line}: no command {name}"]
    return [f"{line}: no flag {flag}" for flag in flags_in(words) if flag not in flags | flags_of(command)]


def mistakes_in(text):
    found, known = [], all_flags() | OF_OTHER_PROGRAMS
    targets = re.findall(r"^([a-z-]+):", read(ROOT / "Makefile"), re.M)
    for code in code_in(text):
        first = code.partition(" ")[0]
        if run := PROGRAM.search(code):
            found += [mistake for line in alternatives(run[1]) for mistake in mistakes_in_command(line)]
        elif first in shuntguard.list_commands(None) and " -" in code:
            found += mistakes_in_command(code)
        elif first.startswith("--"):
            found += [f"no flag {flag}" for flag in flags_in(code.split()) if flag not in known]
        elif (target := re.match(r"make ([a-z-]+)", code)) and target[1] not in targets:
            found.append(f"no target {target[1]}")
        elif re.fullmatch(r"(app|ui|tests|packaging|resources|station_maps|docs)/[\w./-]*", code):
            a_test = (
                ROOT / "tests" / f"{code.replace('/', '/test_')}.py"
            )  # as the conformance page names them
            found += [] if (ROOT / code).exists() or a_test.exists() else [f"no file {code}"]
    return found


@each_page
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


@each_page
def test_every_command_flag_and_file_that_is_named_exists(page):
    assert mistakes_in(read(page)) == []


@pytest.mark.parametrize(
    "text",
    [
        "Run `shuntguard map improt FILE`.",
        "Run `shuntguard map check FILE\n--runs 3`.",
        "    .venv/bin/python main.py site init my-site \\\n        --socket",
        "```sh\necho a | shuntguard users set admin --rol operator\n```",
        "Use `locate LOG --mapp MAP`.",
        "Add `--sead 3`.",
        "Run `make tests`.",
        "See `app/hosts/onboard.py`.",
    ],
)
def test_a_wrong_command_flag_or_file_is_found(text):
    assert len(mistakes_in(text)) == 1


def test_the_index_lists_every_page_and_every_picture_is_shown():
    assert {target for target, _ in links(DOCS / "README.md")} == {*DOCS.rglob("*.md")} - {DOCS / "README.md"}
    assert {*(DOCS / "images").iterdir()} <= {target for page in PAGES for target, _ in links(page)}


def test_every_page_that_the_source_names_exists():
    folders = ("app", "ui", "resources", "packaging")
    files = [path for each in folders for kind in ("*.py", "*.toml") for path in (ROOT / each).rglob(kind)]
    named = {name for path in files for name in re.findall(r"docs/[\w./-]+\.md", read(path))}
    assert len(named) > 10
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_every_function_on_the_developers_page_exists():
    names = re.findall(r"`([\w.]+:[\w.]+)`", read(DOCS / "developers/first-change.md"))
    assert len(names) > 20
    assert all(resolve_name(name) for name in names)


def test_the_developers_example_page_works(qtbot):
    example = {}
    exec(re.search(r"```python\n(.*?)```", read(DOCS / "developers/first-change.md"), re.S)[1], example)
    with Archive([ROOT / "tests/formats/v2"], Keyring([])) as archive:
        qtbot.addWidget(page := example["FilesPage"](archive))
        page.open()
    assert page.label.text() == "Record files: 2"


def test_supervision_names_a_function_for_each_clause_of_7_3_and_7_5():
    rows = re.findall(r"^ +(7\.\S+) .* (\S+)$", app.supervision.__doc__, re.M)
    clauses = re.findall(r"^(7\.[35]\.\d[a-z]?)\d? \|", read(ROOT / "tests/conformance/clauses.txt"), re.M)
    assert {clause for clause, _ in rows} == set(clauses)
    for _, name in rows:
        assert resolve_name(name if name.startswith("app.") else f"app.supervision.{name}")


def test_every_hazard_names_tests_that_exist():
    source = "".join(read(path) for path in (ROOT / "tests").rglob("test_*.py"))
    tables = re.findall(r"^\| Hazard .*\n.*\n((?:\|.*\n)+)", read(DOCS / "hazards.md"), re.M)
    rows = re.findall(r"\| ([^|]*) \|$", "".join(tables), re.M)
    assert len(rows) > 20
    for row in rows:
        assert all(f"def test_{name.strip('`')}(" in source for name in row.split("<br>")), row
