"""How engines are chosen, and how they share a budget."""

import pytest

from floatfuzz.generators.names import ALL_ENGINES, COMPILED
from floatfuzz.search.engines.select import choose_engines
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.stages import stages_of

NEGATE = '@target.implements("neg", format="{}")\ndef neg(a, format): return a ^ format.sign_bit'


def test_the_default_is_the_compiled_engines_with_the_whole_budget():
    engines, _ = choose_engines([])
    assert set(engines) == {"patterns", "boundaries", "random"}
    assert [(stage.engines, stage.budget) for stage in stages_of(engines, Budget(7.0))] == [
        (COMPILED, Budget(7.0))
    ]


def test_the_shares_of_time_make_the_whole():
    assert [stage.budget.seconds for stage in stages_of(ALL_ENGINES, Budget(10.0))] == [4.0, 2.0, 4.0]


@pytest.mark.parametrize("cases", [1, 7, 1000, 10**9])
@pytest.mark.parametrize("engines", [ALL_ENGINES, ("hypothesis", "atheris"), ("hypothesis",)])
def test_the_shares_of_cases_make_the_whole(engines, cases):
    stages = [stage for stage in stages_of(engines, Budget(cases=cases)) if not stage.most_space]
    assert sum(stage.budget.cases for stage in stages) == cases
    assert all(stage.budget.cases for stage in stages)


def test_a_mix_counts_every_case_and_still_enumerates_what_the_budget_covers(search, adapter):
    done = search(adapter(NEGATE.format("float8_e4m3, binary32")), "random,hypothesis", 300)
    assert [(check["cases"], check["exhaustive"]) for check in done.report["checks"]] == [
        (256, True),
        (300, False),
    ]


def test_without_atheris_it_says_so_and_the_rest_works(search, adapter, tmp_path, monkeypatch):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "atheris.py").write_text("raise ImportError('no wheel here')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "broken"))
    target = adapter(NEGATE.format("binary32"))
    alone, mixed = search(target, "atheris", 100), search(target, "atheris,random", 100)
    assert alone.code == 3
    assert "atheris cannot be imported (ImportError: no wheel here)" in alone.err
    assert (mixed.code, mixed.report["checks"][0]["cases"]) == (0, 100)
    assert "atheris cannot be imported" in mixed.out
