"""Compute topics of benchmarks/validation, store their rows, and write docs/validation.md from all stored rows.

python benchmarks/validate.py TOPIC ...   computes these topics again, and prints them in full
python benchmarks/validate.py all         computes every topic again
python benchmarks/validate.py show TOPIC  prints a topic's stored rows in full
python benchmarks/validate.py             computes only those that have no stored rows

A topic is a module with a TITLE, a KIND of row.py and rows(). It may have a TOLERANCE for rows that state none, and
a METHOD: one text, or one for each kind. The page has measurements, and topics with IN_FULL, row by row. Other
rows are summarised: by the source's name up to its first punctuation or, with BY_CASE, by the whole source.
"""

import importlib
import json
import re
import sys
from dataclasses import asdict, replace
from os.path import commonprefix
from pathlib import Path

TOPICS = Path(__file__).with_name("validation")
sys.path.insert(0, str(TOPICS))

from row import MEASURED, OWN, PROGRAM, PUBLISHED, Row  # noqa: E402

STORED = TOPICS / "rows"
PAGE = Path(__file__).parents[1] / "docs" / "validation.md"
PLOT = PAGE.parent / "images" / "measured.png"
FIRST = ("pulsator", "root_strain", "pair_stiffness", "calculix", "calculix_pressure", "nafems", "hertz", "iso6336")
COLUMNS = {"Source": "---", "Quantity": "---"} | dict.fromkeys(("Reference", "Ours", "Error", "Tolerance"), "--:")
COLUMNS["Holds"] = "---"
DIGEST = {"Source": "---", "Agreeing": "--:", "Their deviation, %": "--:", "Their worst": "---", "Tolerance, %": "--:"}

INTRODUCTION = """\
# Validation

Nothing in gearfem is fitted to these references. Measurements stand in full. Elsewhere a row covers only the values
that agree within tolerance; **each other value follows under its table**, with its cause.
`python benchmarks/validate.py show TOPIC` prints all values of a topic, and without `show` it computes them again.
See also the [discretisation error](method.md#discretisation-error) and the [random designs](random-designs.md).
"""
KINDS = {
    MEASURED: f"""\
**No paper was read in the original.** The strain gauges, the pair stiffness and the planets' shares rest on one
transcription, in the repository molanocortes/OpenPhysicsAI. No flank rating, bevel gear, shaft or bearing has been
compared with a measurement.

![Predicted against measured](images/{PLOT.name})
""",
    PROGRAM: """\
These show that the equations are solved correctly, not that a gear will last. The other FE figures for Lisle's, NASA's
and Munro's gears come from that same repository.
""",
    PUBLISHED: "These show that a method is implemented as its source gives it.\n",
    OWN: "These references are model-computed, or gearfem's by another route. They test the code, not the method.\n",
}


def compute(name):
    """Store a topic's rows, with its defaults filled in."""
    topic, lines = importlib.import_module(name), []
    for row in topic.rows():
        values = {key: float(f"{getattr(row, key):.7g}") for key in ("reference", "ours")}
        row = replace(row, **values, tolerance=row.tolerance or topic.TOLERANCE, kind=row.kind or topic.KIND)
        lines.append(json.dumps(asdict(row), ensure_ascii=False))
    STORED.mkdir(exist_ok=True)
    (STORED / f"{name}.jsonl").write_text("\n".join(lines) + "\n", "utf-8")


def stored(name):
    return [Row(**json.loads(line)) for line in (STORED / f"{name}.jsonl").read_text("utf-8").splitlines()]


def number(value):
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"


def percent(fraction):
    return f"{100 * fraction:+.{1 if abs(fraction) > 0.03 else 2}f}".replace("-0.00", "0").replace("+0.00", "0")


def table_row(cells):
    return "|" + "".join(f"{cell} |" if cell else "|" for cell in cells).rstrip(" |") + "|"


def grid(columns, lines):
    """A Markdown table, from each column's alignment by its heading."""
    yield table_row(columns)
    yield f"|{'|'.join(columns.values())}|"
    yield from map(table_row, lines)


def table(rows):
    """A tolerance or an outcome that all rows share is stated once."""
    notes, above, lines = list(dict.fromkeys(row.note for row in rows if row.note)), None, []
    for row in rows:
        off = f"{100 * row.error:+.2f} %" if row.reference else f"{row.ours:+.1g}"
        holds = ("yes" if row.holds else "**no**") + (f" ({notes.index(row.note) + 1})" if row.note else "")
        source, above = row.source if row.source != above else "", row.source
        cells = source, row.quantity, number(row.reference), number(row.ours), off, f"{100 * row.tolerance:.3g} %"
        lines.append(dict(zip(COLUMNS, (*cells, holds), strict=True)))
    columns, tolerances, shared = dict(COLUMNS), {line["Tolerance"] for line in lines}, []
    if len(tolerances) == 1:
        del columns["Tolerance"]
        shared.append(f"The tolerance is {tolerances.pop()}.")
    if all(line["Holds"] == "yes" for line in lines):
        del columns["Holds"]
        shared.append("Every row holds.")
    yield from [" ".join(shared) + "\n"] * bool(shared)
    yield from grid(columns, [[line[name] for name in columns] for line in lines])
    yield ""
    yield from (f"{count}. {note}" for count, note in enumerate(notes, 1))


def grouped(rows, key):
    groups = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def families(rows):
    """The rows by source. Sources that begin alike are one, under the phrases that they share."""
    for group in grouped(rows, lambda row: re.split("[,:;] ", row.source)[0]).values():
        shared = commonprefix([re.split("(?=[,:;] )", row.source) for row in group])
        yield "".join(shared), group


def digest(name, rows):
    """The cells of one line: how many of the rows hold, the range of their deviations, the worst, and the tolerance."""
    good = sorted((row for row in rows if row.holds), key=lambda row: row.error) or rows
    worst = max(good, key=lambda row: abs(row.error))
    span = "…".join(dict.fromkeys(percent(row.error) for row in (good[0], good[-1])))
    tolerances = sorted(row.tolerance for row in rows)
    allowed = "…".join(dict.fromkeys(f"{100 * one:.3g}" for one in (tolerances[0], tolerances[-1])))
    holding = sum(row.holds for row in rows)
    count = str(holding) if holding == len(rows) else f"**{holding}/{len(rows)}**"
    return [name, count, *((span, worst.quantity.split(" [")[0]) if holding else ("", "")), allowed]


def disagreements(rows):
    """Each cause, after the values outside their tolerance that it explains. What all sources share is left out."""
    shared = len(commonprefix([re.split("(?<=[,:;]) ", row.source) for row in rows]))
    for cause, group in grouped([row for row in rows if not row.holds], lambda row: row.note).items():
        listed = []
        for source, of_source in grouped(group, lambda row: row.source).items():
            values = ", ".join(f"{row.quantity.split(' [')[0]} {percent(row.error)} %" for row in of_source)
            listed.append(f"{' '.join(re.split('(?<=[,:;]) ', source)[shared:]) or source}: {values}")
        line = "; ".join(listed)
        yield f"- {line[0].upper()}{line[1:]}. {cause}"


def summary(rows, by_case):
    groups = grouped(rows, lambda row: row.source.partition(": ")[2]).items() if by_case else families(rows)
    yield from grid(DIGEST, [digest(name, group) for name, group in groups])
    yield ""
    yield from disagreements(rows)


def method_of(topic, kind):
    method = getattr(topic, "METHOD", "")
    return method.get(kind, "") if isinstance(method, dict) else method * (kind == topic.KIND)


def sections(kind, rows_of):
    """A section for each topic. Those that all hold, and whose method needs few words, share a table at the head."""
    plain, parts = [], []
    for name, rows in rows_of.items():
        topic = importlib.import_module(name)
        method, by_case = method_of(topic, kind), getattr(topic, "BY_CASE", False)
        if kind == MEASURED or getattr(topic, "IN_FULL", False):
            body = table(rows)
        elif not all(row.holds for row in rows) or by_case or (method and kind != OWN):
            body = summary(rows, by_case)
        else:
            sources = "; ".join(source for source, _ in families(rows))
            plain.append(digest(f"`{name}`: {' '.join(method.split()) or sources}", rows))
            continue
        parts.append("\n".join([f"### {topic.TITLE}\n", f"{method}Topic `{name}`.\n", *body]).rstrip() + "\n")
    return ["\n".join(grid(DIGEST, plain)) + "\n"] * bool(plain) + parts


def page(rows_of):
    """The text of the page, from each topic's rows."""
    counts, parts = ["| References | Values | Within tolerance |", "|---|--:|--:|"], []
    for kind, remark in KINDS.items():
        of_kind = {name: [row for row in rows if row.kind == kind] for name, rows in rows_of.items()}
        holding = [row.holds for rows in of_kind.values() for row in rows]
        counts.append(f"| [{kind}](#{kind.lower().replace(' ', '-')}) | {len(holding)} | {sum(holding)} |")
        parts += [f"## {kind}\n", remark, *sections(kind, {name: rows for name, rows in of_kind.items() if rows})]
    return "\n".join([INTRODUCTION, *counts, "", *parts])


def plot(rows):
    """Predicted against measured, each in its own unit, and their ratio with its tolerance."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.9), layout="constrained")
    parity, ratios = figure.subplots(1, 2, width_ratios=(1.15, 1))
    studies = list(dict.fromkeys(row.source for row in rows))
    for place, row in enumerate(rows):
        colour = f"C{studies.index(row.source)}"
        style = {"marker": "o", "linestyle": "", "color": colour, "markerfacecolor": colour if row.holds else "none"}
        parity.loglog(row.reference, row.ours, **style)
        ratios.barh(place, 2 * row.tolerance, left=1 - row.tolerance, color="0.88")
        ratios.plot(1 + row.error, place, **style)
    for index, study in enumerate(studies):
        parity.plot([], [], "s", color=f"C{index}", label=study)
    parity.axline((1, 1), (10, 10), color="0.5", linewidth=0.8, zorder=0)
    parity.set(xlabel="Measured, in the row's unit", ylabel="Predicted")
    parity.legend(fontsize=8, frameon=False)
    ratios.axvline(1, color="0.5", linewidth=0.8)
    ratios.set_yticks(range(len(rows)), [row.quantity.split(" [")[0] for row in rows], fontsize=8)
    ratios.set(xlabel="Predicted / measured; grey is the tolerance", ylim=(len(rows) - 0.4, -0.6))
    figure.savefig(PLOT, dpi=90, metadata={"Software": None})


def topics():
    return [*FIRST, *sorted({path.stem for path in TOPICS.glob("*.py")} - {"row", *FIRST})]


def main(names):
    if unknown := set(names) - {"all", "show", *topics()}:
        sys.exit(f"There is no topic {', '.join(sorted(unknown))}. The topics are {', '.join(topics())}.")
    if "show" in names:
        for name in topics() if "all" in names else [name for name in names if name != "show"]:
            print(name, *table(stored(name)), sep="\n")
        return
    lacking = [name for name in topics() if not (STORED / f"{name}.jsonl").exists()]
    for name in topics() if "all" in names else names or lacking:
        compute(name)
        print(name, *table(stored(name)), sep="\n", flush=True)
    if lacking := [name for name in lacking if not (STORED / f"{name}.jsonl").exists()]:
        sys.exit(f"The page is not written, since these topics have no stored rows: {' '.join(lacking)}")
    rows_of = {name: stored(name) for name in topics()}
    PAGE.write_text(page(rows_of), "utf-8")
    plot([row for rows in rows_of.values() for row in rows if row.kind == MEASURED])


if __name__ == "__main__":
    main(sys.argv[1:])
