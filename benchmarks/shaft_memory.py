"""Whether the size of a cut's submodel is foreseen, and what an unknown costs in memory.

Run it as `python benchmarks/shaft_memory.py`. It meshes random cuts that the estimate was not fitted to, and then runs
a long, sharp keyway as a process of its own. It exits with 1 if a bound of `solver/shaft/budget.py` is broken.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from designs.cuts import submodel
from designs.dice import Dice
from process import GEARFEM, measure

from gearfem.geometry.shaft import Keyway, Shaft, ShaftSection
from gearfem.mesher.gear.layers import MESH_DENSITY
from gearfem.mesher.shaft.count import estimated_unknowns
from gearfem.mesher.shaft.cuts import mesh_cut
from gearfem.mesher.shaft.parts import Submodel
from gearfem.solver.shaft import budget

FITTED_TO = 150  # the seeds below this
LARGE = 100_000  # unknowns; a smaller submodel fits any machine


def unknowns(model: Submodel, mesh_density: float) -> int:
    return 3 * model.fields * len(mesh_cut(model, mesh_density).points)


def counts(cuts: int) -> bool:
    found = []
    for seed in range(FITTED_TO, FITTED_TO + cuts):
        dice = Dice(seed)
        model, quality = submodel(dice), dice.choice(tuple(MESH_DENSITY))
        estimate = estimated_unknowns(model, MESH_DENSITY[quality])
        if estimate > 2 * budget.MOST_UNKNOWNS:
            print(f"{seed} {model.notch.kind:10} {quality:8} {estimate:9,.0f} foreseen, not meshed", flush=True)
            continue
        true = unknowns(model, MESH_DENSITY[quality])
        found.append((true, estimate / true))
        print(
            f"{seed} {model.notch.kind:10} {quality:8} {true:9,} unknowns, estimate {estimate / true:.2f}", flush=True
        )
    large = [ratio for true, ratio in found if true > LARGE]
    for name, ratios in (("in all", [ratio for _, ratio in found]), (f"over {LARGE:,} unknowns", large)):
        if ratios:
            print(f"{len(ratios)} {name}: {min(ratios):.2f} to {max(ratios):.2f} times the count")
    return all(1 / budget.SPREAD <= ratio <= budget.SPREAD for ratio in large)


def memory(radius: float) -> bool:
    section, keyway = {"diameter": 40, "length": 300}, {"at": 150, "length": 100, "width": 12, "depth": 5}
    case = {
        "kind": "shaft",
        "sections": [section],
        "keyways": [keyway | {"radius": radius}],
        "supports": [{"at": 0, "type": "clamped"}],
        "loads": [{"at": 300, "torque": 100}],
        "material": {"youngs_modulus": 206000},
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.yaml").write_text(json.dumps(case), encoding="utf-8")
        cost = measure(GEARFEM, "run", "case.yaml", "--no-pictures", folder=folder)
    shaft = Shaft((ShaftSection(*section.values()),), keyways=(Keyway(*keyway.values(), radius),))
    count = unknowns(Submodel(shaft, shaft.notches[0]), MESH_DENSITY["standard"])
    print(f"a keyway of {count:,} unknowns  {cost}  ({1e9 * cost.gigabytes / count:,.0f} bytes for each)")
    return 1e9 * cost.gigabytes <= budget.bytes_per_unknown() * count


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cuts", type=int, default=60, help="how many to mesh")
    parser.add_argument("--radius", type=float, default=0.03, help="of the keyway's corner in mm; 0 leaves it out")
    options = parser.parse_args()
    sys.exit(not all([counts(options.cuts), not options.radius or memory(options.radius)]))
