"""Runs the manual: each page from top to bottom in an empty folder, on draft meshes and without rendering.

- In a `sh` block, each line that starts with `gearfem` must exit with 0.
- A `yaml` block is a case that must load. If it opens with `# in NAME.yaml` it holds changes to that case, which is one
  written earlier on the page or a shipped one; if with `# NAME.yaml`, it is saved under that name.
- A `csv` block is saved under the name that ends the text before it, and a `python` block is executed.
"""

import json
import re
import runpy
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gearfem
from gearfem import api, examples
from gearfem import loading as reader
from gearfem.json_schema import json_schema
from gearfem.reading.text import read_text
from gearfem.reading.tree import parse
from gearfem.report import publish, rendering
from gearfem.sweep import cluster, workers
from gearfem.sweep.job import Evaluator

TOP = Path(__file__).parents[1]
PAGES = {path.name: path for path in (TOP / "README.md", *sorted(TOP.glob("docs/*.md")))}
BLOCK = re.compile(r"(?:`([\w.-]+\.csv)`[.:]?\s+)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RESULTS = {}


class OneThread(ThreadPoolExecutor):
    def __init__(self, *arguments):
        super().__init__(1)
        self._evaluate = Evaluator()

    def lanes(self):
        return [0]

    def submit(self, lane, job):
        return super().submit(self._evaluate, job)

    def close(self):
        self.shutdown()


@pytest.fixture
def thrifty(monkeypatch):
    validate, run, add_report = reader._validate, api.run, publish.publish

    def as_draft(given, source):
        case = validate(given, source)
        if not hasattr(getattr(case, "analysis", None), "quality"):
            return case
        return case.model_copy(update={"analysis": case.analysis.model_copy(update={"quality": "draft"})})

    def run_once(case, out=None, pictures=True, lang="en", progress=None, cache=None, units="metric"):
        if (key := case.model_dump_json()) not in RESULTS:
            RESULTS[key] = run(case)
        if out:
            RESULTS[key].save(out, pictures, lang, units)
        return RESULTS[key]

    monkeypatch.setattr(reader, "_validate", as_draft)
    monkeypatch.setattr(api, "run", run_once)
    monkeypatch.setattr(publish, "publish", lambda *given: add_report(*given[:3], False, *given[4:]))
    for name in ("render", "render_file", "has_display"):
        monkeypatch.setattr(rendering, name, lambda *arguments, **options: True)
    monkeypatch.setattr(workers, "LocalWorkers", OneThread)
    monkeypatch.setattr(cluster, "DaskWorkers", OneThread)


def merged(base, changes):
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return {key: merged(base.get(key), changes.get(key, value)) for key, value in (base | changes).items()}


def load_yaml(text):
    change, name = re.match(r"(?:# (in )?([\w.-]+\.yaml)\b)?", text).groups()
    path = Path(name or "block.yaml")
    if change:
        if not path.exists():
            examples.copy(name, Path())
        changes, faults = parse(text)
        assert not faults
        text = json.dumps(merged(parse(read_text(path, 10**6))[0].value, changes.value), ensure_ascii=False)
        path = Path("block.yaml")
    path.write_text(text, encoding="utf-8")
    gearfem.load(path)


@pytest.mark.parametrize("page", PAGES)
def test_commands_and_examples_work(page, cli, thrifty):
    Path("cases").symlink_to(TOP / "cases")
    names = {}
    for table, language, text in BLOCK.findall(PAGES[page].read_text(encoding="utf-8")):
        assert language in ("sh", "yaml", "csv", "python", "text", "json", "mermaid"), text
        if language == "yaml":
            load_yaml(text)
        elif language == "csv" and table:
            Path(table).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, names)
        elif language == "sh":
            for line in re.findall(r"(?m)^gearfem .*", text.replace("\\\n", " ")):
                done = cli(*shlex.split(line.partition(" > ")[0], comments=True)[1:])
                assert done.exit_code == 0, f"{line}\n{done.output}"


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", PAGES[page].read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = PAGES[page].parent / (file or page)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_case_reference_is_current():
    written = PAGES["case-reference.md"].read_text(encoding="utf-8")
    assert written == runpy.run_path(TOP / "docs/case_reference.py")["page"](), "Run python docs/case_reference.py"


def test_the_case_reference_names_every_key():
    named = set(re.findall(r"(\w+)`", PAGES["case-reference.md"].read_text(encoding="utf-8")))
    assert {key for section in json_schema()["$defs"].values() for key in section.get("properties", ())} <= named


def test_the_notebook_runs(cli, thrifty):
    names = {}
    for cell in json.loads((TOP / "docs/notebook.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    names["plt"].close("all")
    safeties = [result["fatigue.pinion.S_H"] for result in names["results"]]
    assert safeties == sorted(safeties, reverse=True) and Path("pair-results/report.html").exists()


def test_the_readme_links_every_page_and_the_gallery_names_every_example():
    readme, gallery = (PAGES[page].read_text(encoding="utf-8") for page in ("README.md", "gallery.md"))
    assert [page for page in PAGES if page != "README.md" and f"(docs/{page}" not in readme] == []
    assert [name for name in examples.shipped() if f"`{name}`" not in gallery] == []


def test_the_figures_stay_small():
    assert sum(path.stat().st_size for path in (TOP / "docs/images").rglob("*.*")) < 5e6
