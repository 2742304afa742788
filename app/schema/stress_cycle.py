"""The keys of `kind: stress_cycle`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gearfem.core.errors import InputError, raise_if_any
from gearfem.schema.base import BaseCase, ExistingFile, Number, PositiveNumber, Section, Stress
from gearfem.schema.material import MaterialSpec

Component = Literal["xx", "yy", "zz", "xy", "yz", "zx", "yx", "zy", "xz"]


class Tensor(Section):
    """A stress tensor; tension is positive."""

    xx: Stress = Field(0, description="A stress component.")
    yy: Stress = Field(0, description="A stress component.")
    zz: Stress = Field(0, description="A stress component.")
    xy: Stress = Field(0, description="A stress component.")
    yz: Stress = Field(0, description="A stress component.")
    zx: Stress = Field(0, description="A stress component.")


class CycleMinima(Section):
    """The least safety factors that pass. R.007-2004 itself asks only for n of at least 1."""

    n: PositiveNumber = Field(1, description="Fatigue.")
    n_a: PositiveNumber = Field(1, description="Fatigue at constant mean stress.")
    n_T: PositiveNumber = Field(1, description="Against yield.")
    n_B: PositiveNumber = Field(1, description="Against static fracture.")


class StressCycleCase(BaseCase):
    """The fatigue method of R.007-2004, section 12, on stresses from any source: `max` and `min`, or `files`."""

    kind: Literal["stress_cycle"] = Field("stress_cycle", description="What is analysed.")
    material: MaterialSpec = Field(description="A library name, or a mapping with the three strengths.")
    size_factor: Annotated[Number, Field(ge=0.1, le=1)] | None = Field(
        None,
        description="Of the R.007 criterion; by default 0.5, for a large part.",
    )
    surface_factor: Annotated[Number, Field(ge=0.05, le=3)] | None = Field(
        None, description="For roughness, corrosion and hardening together; by default from the material's treatment."
    )
    max: Tensor | None = Field(None, description="The stress at one end of the cycle.")
    min: Tensor | None = Field(None, description="The stress at the other end; `{}` is the unloaded state.")
    files: tuple[ExistingFile, ...] | None = Field(
        None,
        min_length=1,
        max_length=1000,
        description="VTK, .pvd, XDMF, Gmsh .msh, CalculiX .frd or MED results, with their load steps.",
    )
    field: str | None = Field(
        None, description="The files' stress field; by default `stress`, or the only tensor field."
    )
    components: tuple[Component, ...] | None = Field(
        None,
        description="Order of six components; by default the file's or its format's, else xx, yy, zz, xy, yz, zx.",
    )
    stress_unit: Literal["MPa", "Pa", "kPa", "GPa", "psi", "ksi"] | None = Field(
        None, description="Of the files; by default MPa."
    )
    add_unloaded: bool | None = Field(
        None,
        description="Adds zero stress to the files' states; by default true.",
    )
    required: CycleMinima = Field(default_factory=CycleMinima, description="The least safety factors that pass.")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.files:
            message = "Give either max and min, or files, not both."
            errors = [InputError(key, message) for key in ("max", "min") if getattr(self, key)]
        else:
            message = "This key is missing. Give max and min, as in {xx: 100, xy: 20}, or else files."
            errors = [InputError(key, message) for key in ("max", "min") if not getattr(self, key)]
            errors += [
                InputError(key, "This key applies only to files. Remove it.")
                for key in ("field", "components", "stress_unit", "add_unloaded")
                if getattr(self, key) is not None
            ]
        if self.components is not None and not len(self.components) == len(set(map(frozenset, self.components))) == 6:
            errors.append(
                InputError("components", "Name each of the six components once, as in [xx, yy, zz, xy, zx, yz].")
            )
        raise_if_any(errors)
        return self
