"""An option that takes one value never drops another in silence."""

import pytest
import typer

from floatfuzz.cli.main import app


def single_valued(command, words=()):
    """Each such option of the program, after the words of its command."""
    for option in command.params:
        if option.param_type_name == "option" and not (option.multiple or option.is_flag):
            yield [*words], max(option.opts, key=len)
    for word, inner in getattr(command, "commands", {}).items():
        yield from single_valued(inner, (*words, word))


def test_every_option_of_every_command_names_the_value_that_it_drops(cli):
    options = list(single_valued(typer.main.get_command(app)))
    assert (["run"], "--seed") in options
    assert (["campaign", "run"], "--cases") in options
    for words, option in options:
        done = cli(*words, option, "1", f"{option}=2", "--help")  # with --help, nothing runs
        assert done.err == f"floatfuzz: warning: {option} 1 is ignored, because {option} 2 comes after it\n"


def test_the_last_value_still_counts_and_each_other_is_named_once(adapter, cli):
    name = adapter('target.implements("neg", format="binary32")(lambda a: a ^ 1 << 31)')
    seeds = [word for seed in (5, 7, 5, 6, 7) for word in ("--seed", seed)]
    done = cli("run", name, "--cases", 10, "--jobs", 1, *seeds)
    assert (done.code, done.report["run"]["seed"]) == (0, 7)
    assert [line for line in done.err.splitlines() if "warning" in line] == [
        f"floatfuzz: warning: --seed {seed} is ignored, because --seed 7 comes after it" for seed in (5, 6)
    ]


@pytest.mark.parametrize(
    "words",
    [
        ["--seed", "1", "--seed", "1"],
        ["--op", "add", "--op", "mul"],
        ["--no-corpus", "--no-corpus"],
        ["--seed", "1", "--report", "--seed", "2"],
        ["--seed", "1", "--", "--seed", "2"],
    ],
    ids=["same value", "repeatable", "flag", "value of another option", "after --"],
)
def test_there_is_no_warning_where_nothing_is_dropped(cli, words):
    done = cli("run", "--help", *words)
    assert (done.code, done.err) == (0, "")


def test_a_mistake_in_the_options_is_still_reported(cli):
    done = cli("run", "--seed", 1, "--seed")
    assert done.code == 2
    assert "requires an argument" in done.err


def test_a_flag_that_its_opposite_overrides_is_named(cli):
    done = cli("run", "--flags", "--no-flags", "--help")
    assert done.err == "floatfuzz: warning: --flags is ignored, because --no-flags comes after it\n"
