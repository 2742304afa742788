"""`gearfem view` and the pictures of a run, on the bar of conftest.py."""

import os
import queue
import re
import shutil
import subprocess
import sys
import threading

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image, ImageGrab, ImageSequence

from gearfem.cli import main
from gearfem.report import window


def view(*arguments):
    return CliRunner().invoke(main, ["view", *map(str, arguments)])


def red_and_blue(image):
    """The pixel columns of the red and of the blue places left of the colour bar."""
    red, green, blue = np.asarray(image.convert("RGB"), int)[:, : int(0.89 * image.width)].transpose(2, 0, 1)
    return np.nonzero((red > 140) & (green < 60) & (blue < 60))[1], np.nonzero(blue > red + 70)[1]


@pytest.fixture
def no_display(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)


def test_a_run_pictures_the_worst_end_red_for_stress_and_safety(bar_result, tmp_path, no_display):
    (tmp_path / "cycle.png").write_text("the user's")
    bar_result.save(tmp_path)
    assert (tmp_path / "cycle.png").read_text() == "the user's"
    ours = {"model", "model-stress", "model-safety", "model-tensor", "cycle-2", "pattern"}
    assert {path.stem for path in tmp_path.glob("*.png")} == {"cycle", *ours}
    assert (tmp_path / "report.html").read_text("utf-8").count("data:image/png") == len(ours)
    for name in ("model", "pattern"):
        red, blue = red_and_blue(Image.open(tmp_path / f"{name}.png"))
        assert np.median(red) > np.median(blue) + 500
    assert red_and_blue(Image.open(tmp_path / "model-safety.png"))[0].size > 10_000


@pytest.mark.parametrize("options", [[], ["--section", "z=4"]])
def test_a_nominal_stress_is_hatched(nominal_folder, bar_folder, tmp_path, no_display, options):
    """Two in sixteen pixels of the bar are lighter than where it is solved."""
    pictures = []
    for folder in (bar_folder, nominal_folder):
        assert view(folder, "--only", "bar", *options, "--screenshot", tmp_path / "a.png").exit_code == 0
        pictures.append(np.asarray(Image.open(tmp_path / "a.png").convert("L"), int)[400:500, 300:900])
    assert [(picture - np.roll(picture, 4, axis=1) > 20).mean() for picture in pictures] == pytest.approx(
        [0, 2 / 16], abs=0.02
    )


def test_a_screenshot_and_a_film_need_no_display(bar_folder, tmp_path, no_display):
    picture, film = tmp_path / "вид 1.png", tmp_path / "cycle.gif"
    done = view(bar_folder, "--section", "z=4", "--deformation", 20, "--screenshot", picture, "--animate", film)
    assert done.exit_code == 0, done.output
    red, blue = red_and_blue(Image.open(picture))
    assert red.min() > blue.max()
    # One scale serves the whole cycle, so only the last frame reaches red.
    assert [red_and_blue(frame)[0].size > 500 for frame in ImageSequence.Iterator(Image.open(film))] == [0, 0, 1]
    assert set(tmp_path.iterdir()) == {picture, film}


@pytest.mark.skipif(sys.platform != "linux", reason="hides Linux's GL drivers")
def test_without_opengl_the_numbers_are_written_and_the_package_is_named(bar_result, tmp_path, monkeypatch, no_display):
    for library in ("libEGL.so", "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"):
        (tmp_path / library).touch()  # found first, and cannot be loaded
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path), prepend=os.pathsep)
    with pytest.warns(RuntimeWarning, match="apt-get install libegl1"):
        bar_result.save(tmp_path)
    assert {"result.json", "model.vtu", "cycle.png"} <= {path.name for path in tmp_path.iterdir()}
    assert "could not be drawn" in (tmp_path / "report.html").read_text("utf-8")
    earlier = (tmp_path / "cycle.png").read_bytes()
    done = view(tmp_path, "--screenshot", tmp_path / "cycle.png")
    assert (done.exit_code, "libegl1" in done.output) == (3, True)
    assert (tmp_path / "cycle.png").read_bytes() == earlier


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_way_out_is_named(bar_folder, no_display):
    done = view(bar_folder)
    assert (done.exit_code, "--screenshot" in done.output) == (3, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--field mises", "von_mises, principal_1"),
        ("--frame 3", "frames 0 to 2"),
        ("--section w", "x, y or z"),
        ("--section x=41", "from 0 to 40 mm"),
        ("--deformation nan", "such as 100"),
        ("--only wheel", "bar, block"),
        ("--scene zone", "It has model"),
        ("--screenshot a.jpg", "must end with .png"),
        ("--animate no/such/a.gif", "no folder"),
    ],
)
def test_a_wrong_option_is_refused_with_what_would_work(bar_folder, options, words):
    done = view(bar_folder, *options.split())
    assert (done.exit_code, words in done.output) == (2, True), done.output


def test_a_damaged_folder_is_refused(bar_folder, tmp_path):
    shutil.copytree(bar_folder, tmp_path / "copy")
    os.truncate(tmp_path / "copy" / "exhibits.npz", 1000)
    done = view(tmp_path / "copy")
    assert (done.exit_code, "damaged" in done.output) == (2, True)


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Debian's xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "{}x{}x24".format(*window.SIZE)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


def test_the_real_window_obeys_mouse_and_keys(bar_folder, display):
    environment, lines = os.environ | {"DISPLAY": display}, queue.Queue()
    command = [sys.executable, "-c", "from gearfem.cli import main; main()", "view", bar_folder]
    viewer = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
    threading.Thread(target=lambda: [lines.put(line.strip()) for line in viewer.stdout], daemon=True).start()

    def do(*actions):
        subprocess.run(["xdotool", *map(str, actions)], env=environment, check=True, timeout=60)
        return lines.get(timeout=30)

    def click(x, y):
        return do("mousemove", x, y, "click", 1)

    def reading(x, y):
        value, place = re.fullmatch(r"\w+ = (\S+) on the bar at \((.*)\) mm", click(x, y)).groups()
        return float(value), [float(coordinate) for coordinate in place.split(",")]

    try:
        assert lines.get(timeout=120) == "von_mises; frame 2, roll length 20 mm"
        value, (x, _, z) = reading(700, 330)
        assert (value, z) == (pytest.approx(7.5 * x, rel=1e-3), 10)  # four digits are printed
        red, blue = red_and_blue(ImageGrab.grab(xdisplay=display))
        assert np.median(red) > np.median(blue) + 500
        assert click(40, window.LIST_TOP + 4 * window.ROW + 8).startswith("stress_xx; frame 2")
        assert do("key", "Left").startswith("stress_xx; frame 1")
        assert click(190, 720).startswith("stress_xx; frame 0")  # the left end of the first slider
        assert do("mousemove", 700, 330, "key", "z").endswith("section at z = 5 mm")
        value, (x, _, z) = reading(700, 330)
        assert (value, z) == (pytest.approx(2.5 * x, rel=1e-3), 5)
        assert float(re.search(r"z = (\S+)", click(886, 720))[1]) == pytest.approx(2.5, abs=0.3)  # a quarter along
        assert "deformation × 30" in do("mousemove", 700, 330, "key", "d")
        assert do("key", "b").endswith("; bar")
        subprocess.run(["xdotool", "key", "q"], env=environment, check=True)
        assert viewer.wait(60) == 0
    finally:
        viewer.kill()
