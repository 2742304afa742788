"""Measurements and other programs' results, and the page that shows them. The references are in each topic."""

import importlib
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).parents[1] / "benchmarks"


@pytest.fixture
def benchmark(monkeypatch):
    for folder in (BENCHMARKS, BENCHMARKS / "validation"):
        monkeypatch.syspath_prepend(folder)
    return importlib.import_module


def test_a_tooth_pair_is_as_stiff_as_munro_measured(benchmark):
    assert benchmark("pair_stiffness").stiffnesses("draft") == pytest.approx((12.93, 14.25), rel=0.1)


@pytest.mark.parametrize("name", ["pulsator", "root_strain", "nrel"])
def test_rows_without_a_known_disagreement_hold(name, benchmark):
    topic = benchmark(name)
    rows = [row for row in topic.rows() if not row.note]
    assert len(rows) >= 4
    assert [row for row in rows if abs(row.error) > (row.tolerance or topic.TOLERANCE)] == []


def test_a_summary_keeps_the_range_the_worst_and_each_disagreement(benchmark):
    validate, row = benchmark("validate"), benchmark("row").Row
    rows = [
        row("Book, example 1", "a [MPa]", 100, 101, tolerance=0.02),
        row("Book, example 1", "b", 200, 197, tolerance=0.02),
        row("Book, example 2", "c", 10, 12, "A misprint.", tolerance=0.02),
    ]
    *_, line, _, disagreement = validate.summary(rows, by_case=False)
    assert [cell.strip() for cell in line.split("|")[1:-1]] == ["Book", "**2/3**", "-1.50…+1.00", "b", "2"]
    assert disagreement == "- Example 2: c +20.0 %. A misprint."


def test_the_page_shows_the_stored_rows(benchmark):
    validate = benchmark("validate")
    rows = {name: validate.stored(name) for name in validate.topics()}
    assert validate.PAGE.read_text("utf-8") == validate.page(rows), "Run python benchmarks/validate.py"
    assert [row for of_topic in rows.values() for row in of_topic if not row.holds and not row.note] == []
