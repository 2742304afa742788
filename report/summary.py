"""A result on one screen of the terminal."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import itemgetter
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from gearfem.report.counting import SECTION_12_NOTE, counted, counts, in_reading_order, of_section_12
from gearfem.report.digits import minimum, safety_factor
from gearfem.report.gearbox_summary import gearbox_tables
from gearfem.report.highlights import highlights
from gearfem.report.remedies import remedies
from gearfem.report.terminal import bullets, height, number, plain, stack, text_table
from gearfem.report.units import UnitSystem

Row = Mapping[str, Any]

SCREEN_LINES = 36
MOST_COMPARED = 10
WARNING_LETTERS = 400  # beyond which each warning is cut to its first sentence
_SIDES = ("fe", "formula")
_UNITS_OF_LIFE = ("h", "km")
_MAIN_QUANTITIES = ("root safety", "flank safety", "root stress", "contact pressure")
_NOT_COUNTED = "Values in brackets are outside the verdict."
_RANKING = re.compile(r", the \w+ \w+ of all assessed checks\.$")  # which "governs" implies
_STYLES = {"pass": "bold green", "fail": "bold red", "incomplete": "bold yellow"}


@dataclass(frozen=True)
class Detail:
    """How much the summary tells. Whatever fails or is not assessed is named at every level."""

    cause: bool = True  # of the difference between FE and formula
    checks: int = 4  # rows, unless more fail
    reasons: bool = True  # why a check is not assessed; otherwise only the keys that it names
    warnings: int = 5
    highlights: int = 9
    all_quantities: bool = True  # otherwise, of what passes, only root and flank, or a gearbox's weakest of each kind


_CUTS: tuple[dict[str, Any], ...] = (  # made in turn, until the summary fits
    {"cause": False},
    {"checks": 2},
    {"reasons": False},
    {"highlights": 4},
    {"all_quantities": False},
    {"checks": 0},
    {"warnings": 3},
    {"highlights": 2},
    {"warnings": 2},
    {"highlights": 0},
)


def summary(result: Row, units: str = "metric") -> RenderableType:
    """One screen from the content of result.json, ending with the verdict and what to change."""
    shown = UnitSystem(units)
    details = list(accumulate(_CUTS, lambda detail, cut: replace(detail, **cut), initial=Detail()))

    def fits(detail: Detail) -> bool:
        return height(_screen(result, shown, detail)) <= SCREEN_LINES

    return _screen(result, shown, details[bisect_left(details, True, hi=len(_CUTS), key=fits)])


def _screen(result: Row, shown: UnitSystem, detail: Detail) -> RenderableType:
    checks, changes = result["checks"], remedies(result)
    comparison = [shown.compared(row) for row in in_reading_order(result["comparison"])]
    closing = [_RANKING.sub(".", result["governing"]["sentence"])] if result["governing"] else []
    body: Iterable[RenderableType | None]
    if "weakest" in result:
        named = [
            (one["part"], one["symbol"], one["value"]) for row in result["weakest"].values() for one in row.values()
        ]
        failed = [one for one in counted(checks) if one["status"] == "fail"]
        failed = [one for one in failed if (one["part"], one["symbol"], one["value"]) not in named]
        weakest, *rest = gearbox_tables(result, _safety, shown.annotated, detail.all_quantities)
        body = (weakest, _checks(failed) if failed else None, *(rest if detail.highlights else ()))
    else:
        lines = list(highlights(result))[: detail.highlights]
        body = (*_tables(checks, comparison, detail), plain(shown.annotated("\n".join(lines))) if lines else None)
        if detail.cause and not (changes and len(comparison) > MOST_COMPARED):
            closing += _why_they_differ(comparison)
    heading = "Not assessed" if detail.reasons else "Not assessed (checks.csv says why)"
    listed = [one for one in checks if counts(one) or one["name"] == "bearing life"]  # a planet's, if none is given
    notes = [
        _warnings(list(map(shown.annotated, result["warnings"])), detail.warnings),
        bullets(heading, _unassessed(listed, detail.reasons)),
    ]
    return stack(
        plain(result["case"]["name"], "bold") if result["case"]["name"] else None,
        *body,
        Group(*filter(None, notes)) if any(notes) else None,
        Group(*map(plain, closing), _verdict(result["verdict"], checks)),
        bullets("What to change", map(shown.annotated, changes)) or plain("No check asks for a change."),
    )


def _tables(checks: Sequence[Row], comparison: Sequence[Row], detail: Detail) -> list[RenderableType]:
    """FE beside the formulas, then the other checks, with one footnote for both."""
    crowded = len(comparison) > MOST_COMPARED
    rows = _leading(comparison) if crowded else comparison
    if not detail.all_quantities:
        rows = [row for row in rows if row["quantity"] in _MAIN_QUANTITIES or _stands_out(row)]
    others = _not_compared(counted(checks) if crowded else checks, rows)
    listed = _narrowest(others, detail.checks)
    methods = {check["method"] for check in counted(checks)}
    rows = [
        {**row, "formula_counts": row["method"] in methods or row["required_formula"] is None}
        for row in (_most_telling(rows) if crowded else rows)
    ]
    tables = [*([_comparison(rows)] if rows else []), *([_checks(listed)] if listed else [])]
    notes = {
        "comparison.csv and checks.csv have all rows.": len(rows) < len(comparison),
        f"{len(others) - len(listed)} more pass; see checks.csv.": len(rows) == len(comparison) and others != listed,
        _NOT_COUNTED: not all(map(counts, [*listed, *rows])) or not all(row["formula_counts"] for row in rows),
        "Two minima are FE's/the formula's.": any(len(_minima(row)) == 2 for row in rows),
        "* marks an unusual ratio.": any(row["unusual"] for row in rows),
        SECTION_12_NOTE: any(map(of_section_12, rows)),
    }
    if footnote := " ".join(note for note, applies in notes.items() if applies):
        tables[-1:] = [Group(*tables[-1:], plain(footnote, "dim"))]
    return tables


def _warnings(warnings: Sequence[str], most: int) -> RenderableType | None:
    """All of a few short ones; otherwise the first sentences of some, and where the rest is."""
    if len(warnings) <= most and sum(map(len, warnings)) <= WARNING_LETTERS * most / Detail.warnings:
        return bullets("Warnings", warnings)
    openings = dict.fromkeys(re.split(r"(?<=\.) (?=[A-Z])", warning)[0] for warning in warnings)
    return bullets(f"Warnings (report.html has all {len(warnings)} in full)", list(openings)[:most])


def _safety(value: float | None, required: float, in_verdict: bool = True) -> Text:
    if value is None:
        return plain("-")
    written = safety_factor(value, required) if value < 1000 else number(float(value))
    if not in_verdict:
        return plain(f"({written})", "dim")
    return plain(written) if value >= required else plain(f"FAIL {written}", _STYLES["fail"])


def _comparison(rows: Sequence[Row]) -> RenderableType:
    """Columns with nothing to tell are left out."""
    methods = list(dict.fromkeys(row["method"] for row in rows))
    cells = [_comparison_cells(row) for row in rows]
    left = ["Quantity", "Part", *(["Method"] if methods[1:] else [])]
    right = [
        name for name in ("FE", "Formula", "Ratio", "Required") if any(row[name].plain.strip("-") for row in cells)
    ]
    table = text_table(
        left, [f"{name} ({methods[0]})" if name == "Formula" and not methods[1:] else name for name in right]
    )
    for row in cells:
        table.add_row(*(row[name] for name in (*left, *right)))
    return table


def _leading(rows: Sequence[Row]) -> list[Row]:
    """Each stress and safety factor by its first method. The checks behind the other rows are listed as checks."""
    first: dict[str, str] = {}
    return [
        row
        for row in rows
        if first.setdefault(row["quantity"], row["method"]) == row["method"]
        and not of_section_12(row)
        and (row["unit"] not in ("", "W") or any(row[f"required_{side}"] is not None for side in _SIDES))
    ]


def _most_telling(rows: Sequence[Row]) -> list[Row]:
    """Of a quantity with many parts, the worst and every one that fails or is unusual."""
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault((row["quantity"], row["method"]), []).append(row)
    kept = []
    for group in groups.values():
        side = next((side for side in _SIDES if any(row[side] is not None for row in group)), "fe")
        valued = [row for row in group if row[side] is not None] or group[:1]
        if _minima(group[0]):
            worst = min(group, key=_margin)
        else:
            worst = (min if group[0]["unit"] in _UNITS_OF_LIFE else max)(valued, key=itemgetter(side))
        kept += [row for row in group if row is worst or _stands_out(row)]
    return kept


def _stands_out(row: Row) -> bool:
    return bool(row["unusual"]) or _margin(row) < 1


def _minima(row: Row) -> list[str]:
    required = (row[f"required_{side}"] for side in _SIDES)
    return list(dict.fromkeys(minimum(least) for least in required if least is not None))


def _margin(row: Row) -> float:
    sides = [(row[side], row[f"required_{side}"]) for side in _SIDES]
    return min((value / least for value, least in sides if value is not None and least), default=math.inf)


def _comparison_cells(row: Row) -> dict[str, Text]:
    minima = [row[f"required_{side}"] for side in _SIDES]
    fe, formula = (
        _safety(row[side], least, in_verdict) if least is not None else plain(_measure(row[side]))
        for side, least, in_verdict in zip(_SIDES, minima, (counts(row), row["formula_counts"]), strict=True)
    )
    return {
        "Quantity": plain(f"{row['quantity']}, {row['unit']}" if row["unit"] else row["quantity"]),
        "Part": plain(row["part"]),
        "Method": plain(row["method"]),
        "FE": fe,
        "Formula": formula,
        "Ratio": plain("-" if row["ratio"] is None else f"{'* ' if row['unusual'] else ''}{row['ratio']:.2f}"),
        "Required": plain("/".join(_minima(row))),
    }


def _measure(value: float | None) -> str:
    """
    >>> _measure(244.0), _measure(1083.4), _measure(1398058.0)
    ('244.0', '1083', '1.40e+06')
    """
    if value is None:
        return "-"
    return f"{value:.2e}" if abs(value) >= 1e6 else f"{value:.0f}" if abs(value) >= 999.95 else f"{value:#.4g}"


def _why_they_differ(comparison: Sequence[Row]) -> list[str]:
    explained = [row for row in comparison if row.get("sentence")]
    explained = counted(explained) or explained
    return [min(explained, key=_margin)["sentence"]] if explained else []


def _not_compared(checks: Sequence[Row], comparison: Sequence[Row]) -> list[Row]:
    """The assessed checks that the comparison does not show. Each of its values stands for one check."""
    compared = {
        (row["part"], "fe" if side == "fe" else row["method"], row[side], row[f"required_{side}"])
        for row in comparison
        for side in _SIDES
        if row[side] is not None
    }
    others = []
    for check in checks:
        if (key := (check["part"], check["method"], check["value"], check["required"])) in compared:
            compared.remove(key)
        elif check["status"] != "not assessed":
            others.append(check)
    return others


def _by_row(checks: Sequence[Row]) -> dict[tuple[str, str, float], list[Row]]:
    """Checks that differ only in their part share a row."""
    groups: dict[tuple[str, str, float], list[Row]] = {}
    for check in checks:
        groups.setdefault((f"{check['name']} {check['symbol']}", check["method"], check["required"]), []).append(check)
    return groups


def _narrowest(checks: Sequence[Row], rows: int) -> list[Row]:
    """The checks of all rows that fail; and up to so many rows, of those that pass most narrowly."""
    groups = _by_row(checks).values()
    passing = [group for group in groups if all(check["status"] == "pass" for check in group)]
    passing.sort(key=lambda group: min(map(_reserve, group)))
    left_out = {id(check) for group in passing[max(rows - len(groups) + len(passing), 0) :] for check in group}
    return [check for check in checks if id(check) not in left_out]


def _checks(checks: Sequence[Row]) -> RenderableType:
    table = text_table(["Check", "Method", "Safety factor"], ["Required"])
    for (name, method, required), group in _by_row(checks).items():
        least = min(group, key=lambda check: math.inf if check["value"] is None else check["value"])
        named = [check for check in group if len(group) <= 2 or check is least or check["status"] == "fail"]
        values = Text(", ").join(map(_part_and_value, named))
        values.append(f" (least of {len(group)})" if len(named) < len(group) else "", "dim")
        table.add_row(plain(name), plain("FE" if method == "fe" else method), values, plain(minimum(required)))
    return table


def _reserve(check: Row) -> float:
    """The value over its minimum; without bound for a check that cannot govern."""
    finite = counts(check) and check["value"] is not None and check["required"] > 0
    return float(check["value"] / check["required"]) if finite else math.inf


def _part_and_value(check: Row) -> Text:
    value = plain("unlimited") if check["value"] is None else _safety(check["value"], check["required"], counts(check))
    return value if check["part"] == "part" else plain(f"{check['part']} ") + value


def _unassessed(checks: Sequence[Row], reasons: bool) -> Iterator[str]:
    """One note for each reason; without `reasons`, for each set of case keys that one names."""
    groups: dict[str, list[Row]] = {}
    for check in checks:
        if check["status"] == "not assessed":
            keys = [] if reasons else re.findall(r"\b[a-z]\w*(?:\.\w+)+", check["reason"])
            groups.setdefault(f"see {', '.join(keys)}" if keys else check["reason"], []).append(check)
    for reason, group in groups.items():
        names, parts, methods = (
            ", ".join(dict.fromkeys(check[key] for check in group)) for key in ("name", "part", "method")
        )
        yield f"{names} ({parts}; {re.sub(r'(?<![a-z])fe(?![a-z])', 'FE', methods)}): {reason}"


def _verdict(verdict: str, checks: Sequence[Row]) -> Text:
    statuses = [check["status"] if counts(check) else "" for check in checks]
    words = {"fail": "failed", "not assessed": "not assessed", "pass": "passed", "": "for information"}
    tally = ", ".join(f"{statuses.count(status)} {word}" for status, word in words.items() if status in statuses)
    return Text.assemble((f"Verdict: {verdict.upper()}", _STYLES[verdict]), f" (checks: {tally or 'none'})")
