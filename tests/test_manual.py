"""Follows each page of the manual in an empty folder, as a reader would.

A block whose fence names a file is saved, lines that start with `fea` in a shell block are run, and Python is executed.
After `<!-- not run: why -->`, a block is only parsed. An `output` block quotes lines of the last command.
"""

import doctest
import inspect
import json
import re
import runpy
import shlex
import tomllib
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

import jsonschema
import pytest
import typer

import fea
from fea.case.bundled import bundled_cases
from fea.case.json_schema import json_schema
from fea.cli.app import app

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"^(<!-- not run: .+ -->\n+)?```(\w*) ?(\S*)\n((?s:.*?))^```$", re.MULTILINE)
NUMBER = re.compile(r"\d+\.?\d*")
SHELLS = ("sh", "bash", "console")


def commands(block):
    """The arguments of each `fea` command, up to any pipe or redirection."""
    for line in block.replace("\\\n", " ").splitlines():
        if match := re.match(r"(\$ )?(\.venv/bin/)?fea\b", line):
            words = shlex.split(line[match.end() :], comments=True)
            yield list(takewhile(lambda word: word not in ("|", ">", "&", "&&"), words))


def words_and_numbers(line):
    return " ".join(NUMBER.sub("#", line).split()), [float(number) for number in NUMBER.findall(line)]


def parse(arguments):
    group = typer.main.get_command(app)
    if arguments and not arguments[0].startswith("-"):
        group.commands[arguments[0]].make_context(arguments[0], arguments[1:])


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in page.read_text()], ids=lambda page: page.name)
def test_the_examples_of_a_page_work(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for not_run, language, file, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(block, encoding="utf-8")
        elif language == "toml":
            tomllib.loads(block)
        elif language == "python":
            code = compile(block, page.name, "exec")
            if not not_run:
                exec(code, namespace)
        elif language in SHELLS:
            for arguments in commands(block):
                if not_run:
                    parse(arguments)
                else:
                    outcome = cli(*arguments)
                    assert outcome.exit_code == 0, f"fea {shlex.join(arguments)}\n{outcome.stderr}"
        elif language == "output":
            printed = dict(map(words_and_numbers, outcome.stdout.splitlines()))
            for words, numbers in map(words_and_numbers, block.splitlines()):
                assert numbers == pytest.approx(printed[words], rel=0.03), words


def anchors(page):
    """Gives the anchors that GitHub makes of a page's headings. A repeated heading gets a number."""
    found = []
    for heading in re.findall(r"^#{1,6} +(.+)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading.strip().lower())
        found.append(re.sub(r"[^\w\- ]", "", words).replace(" ", "-"))
    return {f"{name}-{n}" if (n := found[:i].count(name)) else name for i, name in enumerate(found)}


def broken_links(page):
    """Gives the links of a page that lead to no file, or to no heading in it."""
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)", prose):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / (file or page.name)
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors(target)):
            broken.append(link)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_to_a_file_and_to_a_heading_in_it(page):
    assert broken_links(page) == []


def test_a_link_to_a_lost_heading_counts_as_broken(tmp_path):
    (tmp_path / "a.md").write_text("# The `mesh`, at 1.5%\n## Twice\n## Twice\n```sh\n# comment\n```\n")
    good, bad = ["a.md#the-mesh-at-15", "a.md#twice-1", "#own"], ["a.md#lost", "a.md#comment", "#twice", "c.md"]
    (tmp_path / "b.md").write_text("# Own\n" + " ".join(f"[link]({link})" for link in good + bad))
    assert broken_links(tmp_path / "b.md") == bad


def test_the_api_page_has_every_public_name_with_its_signature():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    for name in fea.__all__:
        public = getattr(fea, name)
        if inspect.isfunction(public):
            signature = inspect.signature(public)
            bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
            name += str(inspect.Signature(bare))
        assert f"`{name}`" in page


@pytest.mark.parametrize("name", [name for name in fea.__all__ if inspect.isfunction(getattr(fea, name))])
def test_a_public_function_has_an_example_that_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (examples,) = doctest.DocTestFinder().find(getattr(fea, name), globs={"fea": fea})
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_generated_files_are_current():
    for script in ("case_reference.py", "coverage_table.py"):
        generator = runpy.run_path(str(DOCS / "scripts" / script))
        assert generator["PAGE"].read_text(encoding="utf-8") == generator["page"](), "run `make reference`"
    assert json.loads((DOCS / "case.schema.json").read_text()) == json_schema(), "run `make reference`"


def test_the_json_schema_accepts_good_cases_and_marks_mistakes():
    validator = jsonschema.Draft202012Validator(json_schema())
    for path in (*bundled_cases().values(), ROOT / "tests" / "formats" / "case-1.toml"):
        case = tomllib.loads(path.read_text(encoding="utf-8"))
        validator.validate(case)
    for mistake in ({"thicknes": 4}, {"thickness": -4}, {"thickness": "S355"}):
        assert not validator.is_valid(case | {"web": case["web"] | mistake})
