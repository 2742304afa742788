"""Draws the manual's figures into docs/images: python docs/figures.py [NAME]...

Without names it draws them all. `tip-relief` and `gallery` run FE, and take some minutes together.
"""

import io
import sys
from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from drafts import draft
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, Rectangle
from PIL import Image, ImageOps

import gearfem
from gearfem.build import cylindrical
from gearfem.examples import shipped
from gearfem.geometry.gear import Gear
from gearfem.geometry.modifications import Modifications, Relief
from gearfem.report import folder, plots, stills
from gearfem.report.language import Language
from gearfem.report.offscreen import OffScreen

IMAGES = Path(__file__).with_name("images")
UNDRAWN = ("novikov", "stress-cycle")  # which have no geometry
PICTURES = {  # of a case's report, for the gallery; by default `model`
    "conveyor-drive": "model-mesh",
    "helical": "model-pinion-stress",
    "misaligned": "contact_pattern",
    "herringbone": "model-pinion-stress",
    "fzg-c": "contact_zone_worst",
    "scuffing": "model-mesh",
    "spectrum": "spectrum_iso6336",
    "planetary": "ring_mesh_model",
    "trailer-upper": "model-wheel-stress",
    "iso-10300": "model-pinion-stress",
    "agma-2101": "model-mesh",
    "marine-rating": "model-pinion-safety",
    "reducer-stage": "pinion-shaft",
    "vehicle": "model-mesh",
    "road-train": "traction",
}
BLUE, RED, GREY, STEEL = "#1f5fa8", "#c0392b", "#777777", "#dde3ea"
Point = tuple[float, float]


def arrow(axes: Axes, start: Point, end: Point, label: str = "", colour: str = "black", bend: float = 0.0) -> None:
    """An arrow with its label beyond the head."""
    style = {"arrowstyle": "-|>", "color": colour, "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)
    way = np.subtract(end, start) / np.hypot(*np.subtract(end, start))
    beside = {
        "ha": ("right", "center", "left")[round(way[0]) + 1],
        "va": ("top", "center", "bottom")[round(way[1]) + 1],
    }
    axes.annotate(label, end, tuple(3 * way), textcoords="offset points", color=colour, **beside)


def sketch(axes: Axes, title: str, x: Point, y: Point) -> None:
    """Make a panel a drawing to scale, without a frame."""
    axes.set(title=title, xlim=x, ylim=y, aspect="equal")
    axes.axis("off")


def section(gear: Gear) -> np.ndarray:
    """The outline (n, 3) of all teeth at mid-face, as cut."""
    along = np.linspace(0, 1, 20)
    r, psi = np.concatenate([gear.outline().root(along), gear.outline().flank(along)], axis=1)
    r, psi = np.r_[r, r[::-1]], np.r_[-psi, psi[::-1]]
    return np.concatenate([gear.place(r, psi + tooth * gear.pitch, 0.0) for tooth in range(gear.teeth)])


def axes_figure() -> Figure:
    """The axes of a pair, its path of contact, and the axes of a shaft."""
    case = gearfem.load(shipped()["minimal"], {"pinion.teeth": 18, "wheel.teeth": 25})
    pair = cylindrical.build(case).meshes[0].pair  # type: ignore[arg-type]
    figure, (whole, near, shaft) = plt.subplots(1, 3, figsize=(11, 4), width_ratios=(1, 1.35, 1.35))
    for gear, pose in zip(pair.gears, pair.poses(0.0, 1), strict=True):
        x, y, _ = (section(gear) @ pose[:3, :3].T + pose[:3, 3]).T
        for axes in (whole, near):
            axes.fill(x, y, facecolor=STEEL, edgecolor=GREY, linewidth=0.8)
    sketch(whole, "A pair, seen from +z", (-45, 45), (-33, 108))
    arrow(whole, (0, 0), (14, 0), "x")
    arrow(whole, (0, 0), (0, 13), "y")
    arrow(whole, (12, -12), (-12, -12), colour=RED, bend=-0.4)
    whole.text(0, -9, "pinion", ha="center")
    whole.text(0, 64, "wheel", ha="center")
    whole.text(0, -37, "positive torque and rotation", ha="center", color=RED)

    radius, base = pair.pinion.pitch_diameter / 2, pair.base_radius
    angle = np.arccos(base / radius)
    way, tangent = np.array([np.cos(angle), np.sin(angle)]), base * np.array([-np.sin(angle), np.cos(angle)])
    start, end = (tangent + way * pair.roll_length(phase) for phase in pair.path())
    sketch(near, "Roll length along the line of action", (-13, 13), (17, 36))
    near.add_patch(Circle((0, 0), base, fill=False, color=GREY, linestyle="--"))
    near.plot(*np.transpose([start, end]), color=RED, linewidth=3)
    arrow(near, tuple(tangent), tuple(end + 2 * way), "ρ", BLUE)
    marks = (
        (tangent, "T₁: ρ = 0, on\nthe base circle", (-9.5, 18)),
        (start, "A: start, at the\npinion's root", (-5, 33)),
        ((0, radius), "C: pitch point", (1, 19)),
        (end, "E: end, at the\npinion's tip", (7, 33)),
    )
    for point, label, place in marks:
        near.plot(*point, "ko", markersize=4)
        near.annotate(label, tuple(point), place, ha="center", arrowprops={"arrowstyle": "-", "linewidth": 0.6})

    sketch(shaft, "A gear's shaft", (-12, 125), (-50, 55))
    for left, length, diameter in ((0, 25, 14), (25, 55, 20), (80, 25, 14), (40, 22, 52)):
        shaft.add_patch(Rectangle((left, -diameter / 2), length, diameter, facecolor=STEEL, edgecolor=GREY))
    shaft.plot([12, 92], [-11, -11], "^", color=GREY, markersize=11)
    arrow(shaft, (0, 0), (115, 0), "x")
    arrow(shaft, (0, 0), (0, 38), "y, towards\nthe mesh")
    arrow(shaft, (0, -34), (51, -34), "at", BLUE)
    arrow(shaft, (62, 32), (80, 32), "far_end: +x\n(the gear's +z)", RED)
    shaft.plot([0, 0, np.nan, 51, 51], [-8, -37, np.nan, -26, -37], color=GREY, linewidth=0.6)
    return figure


def hands_figure() -> Figure:
    """The hands of helical, herringbone and spiral bevel teeth."""
    figure, panels = plt.subplots(1, 5, figsize=(11, 2.9))
    z = np.linspace(-0.6, 0.6, 3)
    helices = (("Right hand\nhelix_angle > 0", z), ("Left hand\nhelix_angle < 0", -z))
    for axes, (title, lead) in zip(panels, (*helices, ("Herringbone\nhelix_angle > 0", abs(z))), strict=False):
        sketch(axes, title, (-1.25, 1.25), (-1.25, 1.25))
        blank = axes.add_patch(Rectangle((-1, -0.6), 2, 1.2, facecolor=STEEL, edgecolor=GREY))
        for x in np.arange(-1.5, 1.5, 0.25):
            axes.plot(x + 0.5 * lead, z, color=BLUE)[0].set_clip_path(blank)
        arrow(axes, (0, -0.9), (0, 0.9), "z")
        axes.text(0, -1.2, "the pinion's near side", ha="center", color=GREY)
    r = np.linspace(0.6, 1, 12)
    for axes, hand, sign in zip(panels[3:], ("right", "left"), (1, -1), strict=True):
        sketch(axes, f"Spiral bevel\nhand: {hand}", (-1.25, 1.25), (-1.25, 1.25))
        axes.add_patch(Circle((0, 0), 1, facecolor=STEEL, edgecolor=GREY))
        axes.add_patch(Circle((0, 0), 0.6, facecolor="white", edgecolor=GREY))
        for tooth in np.linspace(0, 2 * np.pi, 18, endpoint=False):
            psi = tooth + sign * (0.5 * (r - 0.6) + 1.2 * (r - 0.6) ** 2)
            axes.plot(r * np.sin(psi), r * np.cos(psi), color=BLUE)
        axes.text(0, 0, "toe inside,\nheel outside", ha="center", va="center", fontsize=8)
        axes.text(0, -1.2, "seen from the apex", ha="center", color=GREY)
    return figure


def signs_figure() -> Figure:
    """The signs of misalignment, and of a bevel pair's mounting errors."""
    figure, (lead, cured, bevel) = plt.subplots(1, 3, figsize=(11, 3))
    for axes, title, slope in (
        (lead, "load.misalignment > 0 presses +z together", 0.0),
        (cured, "helix_slope = −misalignment cancels it", 0.3),
    ):
        sketch(axes, title, (-1.3, 1.5), (-0.75, 0.95))
        axes.fill([-1, 1, 1, -1], [0.3, 0, 0.7, 0.7], facecolor=STEEL, edgecolor=GREY)
        axes.fill([-1, 1, 1, -1], [slope, 0, -0.4, -0.4], facecolor=STEEL, edgecolor=BLUE)
        axes.text(0, 0.45, "wheel's tooth", ha="center")
        axes.text(0, -0.28, "pinion's tooth", ha="center")
        arrow(axes, (-1, -0.55), (1.1, -0.55), "z")
    sketch(bevel, "mounting: positive errors", (-1.5, 2.3), (-1.35, 1.2))
    for corners in (
        [(0.6, 0.4), (1, 0.667), (1, -0.667), (0.6, -0.4)],
        [(0.6, -0.4), (1, -0.667), (-1, -0.667), (-0.6, -0.4)],
    ):
        bevel.fill(*np.transpose(corners), facecolor=STEEL, edgecolor=GREY)
    bevel.plot([1, 0, 0, np.nan, 0, 0.6], [0, 0, -0.667, np.nan, 0, -0.4], "-.", color=GREY, linewidth=0.7)
    bevel.add_patch(Arc((0, 0), 0.5, 0.5, theta1=-90, theta2=0, color=RED))
    bevel.text(-0.05, 0.08, "shaft_angle opens\nabout the apex", ha="right", color=RED)
    arrow(bevel, (1, 0), (1.35, 0), "pinion_axial", RED)
    arrow(bevel, (0, -0.667), (0, -1.05), "wheel_axial", RED)
    return figure


def modifications_figure() -> Figure:
    """Each flank modification of 10 µm, from the solver's own function."""
    linear, parabolic = Relief(10, 0.35), Relief(10, 0.35, parabolic=True)
    profile = {
        "tip_relief, linear": Modifications(tip_relief=linear),
        "tip_relief, parabolic": Modifications(tip_relief=parabolic),
        "root_relief": Modifications(root_relief=linear),
        "profile_crowning": Modifications(profile_crowning=10),
        "profile_slope": Modifications(profile_slope=10),
    }
    lead = {
        "end_relief": Modifications(end_relief=Relief(10, 0.15)),
        "lead_crowning": Modifications(lead_crowning=10),
        "helix_slope": Modifications(helix_slope=10),
    }
    figure, panels = plt.subplots(2, 5, figsize=(11, 4.4))
    s = np.linspace(0, 1, 201)
    middle = np.full_like(s, 0.5)
    curves = [(name, -one.removal(s, 1 - s, middle, middle), ("root", "tip")) for name, one in profile.items()]
    curves += [(name, -one.removal(middle, middle, s, 1 - s), ("−z, toe", "+z, heel")) for name, one in lead.items()]
    curves.append(("pitch_error, of one tooth", 10 + 0 * s, ("root", "tip")))
    for axes, (name, deviation, ends) in zip(panels.flat, curves, strict=False):
        axes.fill_between(s, deviation, -14, color=STEEL)
        axes.plot(s, deviation, color=BLUE)
        axes.axhline(0, color=GREY, linestyle="--", linewidth=0.8)
        axes.set(title=name, xlim=(0, 1), ylim=(-14, 12), yticks=(-10, 0, 10))
        axes.set_xticks((0.1, 0.9), ends)
        axes.tick_params(axis="x", length=0)
    for axes in panels[:, 0]:
        axes.set_ylabel("Flank stands out, µm")
    panels[0, 0].annotate("", (0.65, 2), (1, 2), arrowprops={"arrowstyle": "<->", "color": RED})
    panels[0, 0].text(0.82, 4, "length", ha="center", color=RED)
    chamfer = panels[1, 4]
    sketch(chamfer, "tip_chamfer, in mm", (-1.3, 1.7), (-0.1, 2.2))
    x, y = np.array([1, 0.93, 0.8, 0.58, 0.25]), np.array([0, 0.6, 1.1, 1.6, 1.95])
    chamfer.fill(np.r_[x, -x[::-1]], np.r_[y, y[::-1]], facecolor=STEEL, edgecolor=BLUE)
    chamfer.plot([0.58, 1.3, np.nan, 0.25, 1.3], [1.6, 1.6, np.nan, 1.95, 1.95], color=RED, linewidth=0.8)
    return figure


def tip_relief_figure() -> Figure:
    """The spur pair of the tutorial on tip relief through its mesh cycle."""
    pair = {"pair.module": 4, "pinion.teeth": 24, "wheel.teeth": 55, "pinion.profile_shift": 0.2}
    pair |= {"pinion.face_width": 40, "wheel.face_width": 40, "load.torque": 450, "load.speed": 960}
    plane = {"analysis.model": "plane_strain", "analysis.contact_zone": False}
    curves = {"load_share": "Load share", "contact_pressure": "Contact pressure, MPa"}
    curves["transmission_error"] = "Transmission error, µm"
    figure, panels = plt.subplots(1, 3, figsize=(11, 3))
    cache = gearfem.ModelCache()
    for shape, colour in (("", GREY), ("linear", RED), ("parabolic", BLUE)):
        relief = {f"{gear}.modifications.tip_relief": {"amount": 20, "shape": shape} for gear in ("pinion", "wheel")}
        case = gearfem.load(shipped()["minimal"], {**pair, **plane, **(relief if shape else {})})
        cycle = gearfem.run(case, cache=cache)["fe.cycle"]
        for axes, (key, title) in zip(panels, curves.items(), strict=True):
            values = np.array(cycle[key], dtype=float)
            axes.plot(cycle["roll_length"], values, color=colour, label=f"20 µm, {shape}" if shape else "no relief")
            axes.set(title=title, xlabel="Roll length, mm")
    panels[0].legend(loc="lower center", frameon=False)
    return figure


def gallery() -> None:
    """One picture of each shipped case, as its report has it."""
    screen, english = OffScreen(stills.SIZE), Language("en")
    (IMAGES / "gallery").mkdir(exist_ok=True)
    for name in (name for name in shipped() if name not in UNDRAWN):
        figures, wanted = folder.read_figures(draft(name)), PICTURES.get(name, "model")
        if wanted in figures.plots:
            image: Image.Image = Image.open(io.BytesIO(plots.Plotter(english).draw(figures.plots[wanted])))
        else:
            scene = next(scene for scene in figures.scenes if wanted == scene or wanted.startswith(f"{scene}-"))
            pictures = stills.Studio(screen, figures.scenes[scene], english).stills(scene)
            image = next(one.image for one in pictures if one.name == wanted)
        image = ImageOps.pad(image.convert("RGB"), (840, 540), Image.Resampling.LANCZOS, "white")
        image.save(IMAGES / f"gallery/{name}.jpg", quality=85)


FIGURES: dict[str, Callable[[], Figure]] = {
    "axes": axes_figure,
    "hands": hands_figure,
    "signs": signs_figure,
    "modifications": modifications_figure,
    "tip-relief": tip_relief_figure,
}


def main(names: list[str]) -> None:
    """Draw these figures, or all."""
    plt.switch_backend("agg")
    plt.rcParams.update({"font.size": 9, "axes.titlesize": 10, "figure.constrained_layout.use": True})
    for name in names or [*FIGURES, "gallery"]:
        if name == "gallery":
            gallery()
        else:
            FIGURES[name]().savefig(IMAGES / f"{name}.png", dpi=90)


if __name__ == "__main__":
    main(sys.argv[1:])
