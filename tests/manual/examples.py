"""Execute the code blocks of a page of the manual, as a reader would in an empty folder."""

import re
import shlex
from contextlib import chdir
from pathlib import Path

import typer
from typer.testing import CliRunner

import warehouse
from pipelines.cli import app
from population import parse_scale

ROOT = Path(__file__).parents[2]
INSTALLING = {"git", "cd", "python", "python3", "python3.11", "pip", "source"}
ONLY_PARSED = {"ui", "calibrate", "screen", "hindcast"}
FINEST_SCALE = 1000
MOST_REPLICATIONS, SHORT_WARMUP = 2, 13


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def follow(page, folder):
    """Returns the commands that were run, and the queries that were answered."""
    done = []
    with chdir(folder):
        for language, text in blocks(page):
            if language == "sh":
                lines = text.replace("\\\n", " ").replace(" && ", "\n").splitlines()
                done += [line for line in lines if run_line(line)]
            elif language == "sql":
                assert warehouse.query(Path("worksim.duckdb"), text).height > 0, text
                done.append(text)
            elif language == "python":
                exec(compile(text, page, "exec"), {})
                done.append(text)
            elif language == "toml" and (named := re.match(r"# (\S+\.toml)\n", text)):
                Path(named[1]).write_text(text, "utf-8")
    return done


def run_line(line):
    """Whether it was really run."""
    words = shlex.split(line, comments=True)
    if not words or Path(words[0]).name in INSTALLING or words[0] == ".":
        return False
    program, *arguments = words
    if program == "make":
        target, *variables = arguments
        assert re.search(rf"^{target}:", (ROOT / "Makefile").read_text(), re.M), line
        options = dict(each.split("=", 1) for each in variables).get("ARGS", "")
        return target in ("run", "ui") and run_line(f"worksim {target} {options}")
    assert Path(program).name == "worksim", f"The tests cannot run: {line}"
    name, settings = _parse(arguments)
    if name in ONLY_PARSED or _needs_more_than_a_test_has(settings):
        return False
    if (settings.get("replications") or 0) > MOST_REPLICATIONS:
        arguments += ["--replications", MOST_REPLICATIONS, "--workers", 1]
        arguments += ["--warmup", SHORT_WARMUP] if "warmup" in settings else []
    result = CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, f"{line}\n{result.output}"
    return True


def _parse(arguments):
    """The command's name and its options. Raises if the command line would refuse them."""
    command, name, rest = typer.main.get_command(app), "worksim", list(arguments)
    while rest and rest[0] in getattr(command, "commands", ()):
        name = rest.pop(0)
        command = command.commands[name]
    return name, {} if "--help" in rest else command.make_context(name, rest).params


def _needs_more_than_a_test_has(settings):
    return (
        settings.get("cluster")
        or (settings.get("sources") and not Path(settings["sources"]).exists())
        or parse_scale(settings.get("scale") or str(FINEST_SCALE)) < FINEST_SCALE
    )
