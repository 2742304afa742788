"""`gearfem view --html`, opened in Chromium and driven by mouse through its DevTools pipe."""

import base64
import io
import json
import os
import re
import shutil
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

FLAGS = (
    "--headless --disable-gpu --enable-unsafe-swiftshader --disable-quic --no-first-run "
    "--disable-background-networking --disable-component-update --disable-sync --no-proxy-server "
    "--window-size=1100,800 --remote-debugging-pipe"
)


class Browser:
    def __init__(self, program, profile):
        root = ["--no-sandbox"] * (os.geteuid() == 0)
        pipes = ["sh", "-c", 'exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1']
        command = [*pipes, program, *FLAGS.split(), *root, f"--user-data-dir={profile}", "about:blank"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.received, self.events, self.session = b"", [], {}
        target = self.ask("Target.createTarget", url="about:blank")
        self.session = self.ask("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network"):
            self.ask(f"{domain}.enable")

    def next_message(self):
        while b"\0" not in self.received:
            assert (more := self.process.stdout.read1()), "The browser has ended."
            self.received += more
        message, _, self.received = self.received.partition(b"\0")
        self.events.append(json.loads(message))
        return self.events[-1]

    def ask(self, method, **params):
        self.process.stdin.write(
            json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode() + b"\0"
        )
        self.process.stdin.flush()
        while "id" not in (message := self.next_message()):
            pass
        return message["result"]

    def open(self, file):
        self.events.clear()
        self.ask("Page.navigate", url=file.as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self.next_message()
        self.run("ready.then(() => null)")

    def run(self, script):
        answer = self.ask("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def choose(self, name, value):
        self.run(f"element({name!r}).value = {value!r}; element({name!r}).dispatchEvent(new Event('input'))")

    def drag(self, *places):
        """With one place, a click."""
        for kind, (x, y) in [("Pressed", places[0]), *(("Moved", one) for one in places[1:]), ("Released", places[-1])]:
            self.ask("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, button="left", buttons=1, clickCount=1)
            self.run("new Promise(requestAnimationFrame)")

    def picture(self):
        return Image.open(io.BytesIO(base64.b64decode(self.ask("Page.captureScreenshot")["data"]))).convert("RGB")

    def close(self):
        self.process.stdin.close()  # which ends it
        self.process.wait(60)
        self.process.stdout.close()


@pytest.fixture
def browser(tmp_path):
    if os.name != "posix" or not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("This needs chromium.")
    started = Browser(program, tmp_path / "profile")
    yield started
    started.close()


def test_the_page_shows_turns_and_reads_the_model_without_a_network(cli, bar_folder, browser, tmp_path):
    """The bar's stress is 2.5 (frame + 1) x, and n = 80 / x."""
    page = tmp_path / "bar.html"
    assert cli("view", bar_folder, "--html", page).exit_code == 0
    browser.open(page)
    x, y = browser.run("(box => [box.x + 10, box.y + 10])(element('marker').getBoundingClientRect())")

    def reading():
        browser.drag((x - 40, y))
        value, station = re.fullmatch(
            r"\w+ = (\S+) on the bar at \((\S+), .*", browser.run("element('reading').value")
        ).groups()
        return float(value), float(station)

    value, station = reading()
    assert (value, station) == (pytest.approx(7.5 * station, rel=0.005), pytest.approx(37, abs=2))
    red, _, blue = browser.picture().getpixel((x - 15, y + 20))
    assert red > 170 and blue < 70
    browser.choose("frame", 0)
    assert reading()[0] == pytest.approx(2.5 * station, rel=0.005)
    browser.choose("field", "n")
    assert reading()[0] == pytest.approx(80 / station, rel=0.01)

    before = np.asarray(browser.picture())
    browser.drag((x - 200, y), (x - 150, y + 50), (x - 100, y + 90))
    assert (np.asarray(browser.picture()) != before).any(axis=2).mean() > 0.03

    browser.run("element('play').click()")
    deadline = time.monotonic() + 60
    while browser.run("new Promise(requestAnimationFrame).then(() => element('frame').value)") == "0":
        assert time.monotonic() < deadline
    requests = [
        one["params"]["request"]["url"] for one in browser.events if one.get("method") == "Network.requestWillBeSent"
    ]
    assert requests == [page.as_uri()]
    assert not [one for one in browser.events if one.get("method") == "Runtime.exceptionThrown"]


def test_the_page_hatches_a_nominal_stress_and_no_other_field(cli, nominal_folder, browser, tmp_path):
    assert cli("view", nominal_folder, "--only", "bar", "--html", tmp_path / "bar.html").exit_code == 0
    browser.open(tmp_path / "bar.html")
    x, y = browser.run("(box => [box.x + 10, box.y + 10])(element('marker').getBoundingClientRect())")
    shares = []
    for field in ("von_mises", "n"):
        browser.choose("field", field)
        patch = np.asarray(browser.picture().convert("L").crop((x - 100, y + 15, x - 20, y + 25)), int)
        shares.append((patch[:, 4:] - patch[:, :-4] > 20).mean())
    assert shares == pytest.approx([2 / 16, 0], abs=0.02)


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--html", "bar.txt"], "must end with .html"), (["--html", "bar.html", "--mesh"], "A page has no")],
)
def test_what_a_page_cannot_do_is_refused(cli, bar_folder, options, words):
    done = cli("view", bar_folder, *options)
    assert (done.exit_code, words in done.stderr) == (2, True)
