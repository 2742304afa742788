"""The keys that the registered rating methods add to a kind of case."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, ClassVar, Literal, TypeVar

from pydantic import Field, create_model

from gearfem.registry import DEFAULT_METHOD, METHODS, SHAFT_METHODS, methods_of
from gearfem.schema.base import Section
from gearfem.schema.pair import LoadSpec

S = TypeVar("S", bound=Section)


class MethodSection(Section):
    """A rating method's section of a case. It declares a key `factors` too, by a `FactorReader` of its symbols."""

    summary: ClassVar[str]  # describes the section's own key

    def settings(self, key: str, load: LoadSpec) -> object:
        """The method's frozen settings, for messages that place this section at `key`. Raises InvalidInput."""
        raise NotImplementedError


def with_method_choice(kind: str) -> Callable[[type[S]], type[S]]:
    """Give an `analysis` section the key `methods`, with the choices of a kind of case."""
    choice: Any = Literal[*methods_of(kind), *(name for name, one in SHAFT_METHODS.items() if kind in one.kinds)]
    description = "Rating methods; the first gives FE its load factors and limits."
    return _with_keys({"methods": (tuple[choice, ...], Field((DEFAULT_METHOD,), description=description))})


def with_method_sections(kind: str) -> Callable[[type[S]], type[S]]:
    """Give a kind of case a section for each of its methods."""
    return _with_keys({name: (spec, Field(spec(), description=spec.summary)) for name, spec in _sections(kind).items()})


def with_shaft_sections(cls: type[S]) -> type[S]:
    """Give a kind of case whose gears have shafts a section for each method that rates those."""
    specs = {name: resolve_name(f"gearfem.schema.{entry.section}") for name, entry in SHAFT_METHODS.items()}
    add: Callable[[type[S]], type[S]]
    add = _with_keys({name: (spec, Field(spec(), description=spec.summary)) for name, spec in specs.items()})
    return add(cls)


def with_mesh_sections(kind: str) -> Callable[[type[S]], type[S]]:
    """Give one mesh of a kind of case a section for each method, whose keys replace the case's."""
    return _with_keys(
        {
            name: (spec | None, Field(None, description="Overrides the case's section."))
            for name, spec in _sections(kind).items()
        }
    )


def _sections(kind: str) -> dict[str, type[MethodSection]]:
    return {name: resolve_name(f"gearfem.schema.{METHODS[name].section}") for name in methods_of(kind)}


def _with_keys(keys: dict[str, Any]) -> Callable[[type[S]], type[S]]:
    return lambda cls: create_model(cls.__name__, __base__=cls, __module__=cls.__module__, __doc__=cls.__doc__, **keys)
