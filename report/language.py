"""The report's words and numbers in the reader's language.

A gettext catalogue, such as ru.po, translates the template of each `Message`. docs/architecture.md describes the
formats that a translation may give to an argument.
"""

import copy
import gettext
import io
import math
import re
from collections.abc import Mapping
from functools import cache
from importlib import resources
from string import Formatter
from typing import Any

from gearfem.core.figures import Scene
from gearfem.core.message import WITH_UNIT, Message, restored
from gearfem.report.digits import significant
from gearfem.report.symbols import GREEK
from gearfem.report.units import UnitSystem

GENITIVE, UNIT = "genitive", "unit"
"""Contexts in the catalogue: of a name after "of", and of a unit's symbol."""

_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?(e[-+]?\d+)?")
_UNIT_SIGNS = {"*": "·", "^0.5": "^½", "^2": "²", "^3": "³", "^4": "⁴", "um": "µm", "degC": "°C", "deg": "°"}


class Language(Formatter):
    """Call it with a message to get its translation. Any other text is looked up whole, or else stays as it is.

    `phrasebook` gives back the messages that a result holds as plain text. `missed` lists what the catalogue lacked.
    """

    def __init__(self, code: str, phrasebook: Mapping[str, Message] | None = None, units: str = "metric") -> None:
        self.code = code
        self.units = UnitSystem(units)
        self.missed: list[str] = []
        self.method_titles: Mapping[str, str] = {}
        self._phrasebook = phrasebook or {}
        self._catalogue = _catalogue(code)

    def __call__(self, text: str) -> str:
        """The text in this language and these units."""
        message = self.message(text)
        if not isinstance(message, Message):
            return (text and self._catalogue.gettext(text)) or text
        if message.template == WITH_UNIT:
            label, unit = self(message.arguments["label"]), self.unit(message.arguments["unit"])
            return label if not unit else f"{label} [{unit}]" if self.code == "en" else f"{label}, {unit}"
        if self.code == "en":
            return str(message)
        if translation := self._catalogue.gettext(message.template):
            return self._filled(translation, message)
        if not _has_words(message.template):
            return self._filled(self._list_template(message), message)
        self.missed.append(message.template)
        return str(message)

    def with_methods(self, titles: Mapping[str, str]) -> "Language":
        """The same language for a result that gives its methods these titles."""
        language = copy.copy(self)
        language.method_titles = {"fe": Message("FE"), **titles}
        return language

    def message(self, text: str) -> str:
        """The message that a text was made from, if there is one."""
        return text if isinstance(text, Message) else self._phrasebook.get(text, text)

    def heading(self, text: str) -> str:
        """Translated, and with a capital unless it starts with a symbol."""
        return capital(self(text))

    def unit(self, symbol: str) -> str:
        """A unit as it is printed; nothing for a pure number.

        >>> Language("en").unit("N/(mm*um)"), Language("ru").unit("m/s^2"), Language("en").unit("-")
        ('N/(mm·µm)', 'м/с²', '')
        """
        signs = "|".join(rf"\b{sign}\b" if sign.isalpha() else re.escape(sign) for sign in _UNIT_SIGNS)
        symbol = re.sub(signs, lambda sign: _UNIT_SIGNS[sign[0]], "" if symbol == "-" else symbol)
        return re.sub("[A-Za-zµ]+", lambda name: self._catalogue.pgettext(UNIT, name[0]) or name[0], symbol)

    def number(self, value: Any, digits: int = 4) -> str:
        """A number, or a list of them, to so many significant digits.

        >>> Language("en").number([2.40049, 1234.56, None]), Language("ru").number([-0.5, 2.5e9])
        ('2.4, 1235, —', '−0,5; 2,5·10⁹')
        """
        if isinstance(value, list):
            return self.listed([self.number(item, digits) for item in value])
        if not isinstance(value, float):
            return "—" if value is None else str(value)
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        mantissa, _, exponent = significant(value, digits).partition("e")
        power = f"·10{str(int(exponent)).translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}" if exponent else ""
        return self.decimal(mantissa).replace("-", "−") + power

    def listed(self, items: list[str]) -> str:
        """Values in a row, with a separator that is not the decimal sign."""
        return (", " if self.code == "en" else "; ").join(items)

    def decimal(self, written: str) -> str:
        """A written number with the language's decimal sign."""
        return written if self.code == "en" else written.replace(".", ",")

    def position(self, scene: Scene, frame: int) -> str:
        """Where in its cycle a frame lies; nothing for a scene with one frame."""
        if len(scene.frames) < 2:
            return ""
        words, label, unit = self(Message("frame {frame}", frame=frame)), scene.position_label, ""
        if isinstance(label, Message) and label.template == WITH_UNIT:
            label, unit = label.arguments["label"], label.arguments["unit"]
        unit, factor = self.units.of(unit)
        value = self.number(factor * float(scene.frames[frame].position))
        return f"{words}, {self(label)} {value} {self.unit(unit)}".strip() if label else words

    def format_field(self, value: Any, format_spec: str) -> str:
        """One argument in a translation."""
        match format_spec:
            case "of":
                return self._genitive(value)
            case "capital":
                return self.heading(value) if isinstance(value, Message) else str(value)
            case "word":
                return self(value if isinstance(value, Message) else value.replace("_", " "))
            case "unit":
                return self.unit(value)
            case "raw":
                return str(value)
        if isinstance(value, Message):
            return self(value)
        written = format(value, format_spec)
        return self.decimal(written) if _NUMBER.fullmatch(written.rstrip("%")) else written

    def _filled(self, template: str, message: Message) -> str:
        return self.vformat(template, (), message.arguments) if message.arguments else template

    def _list_template(self, message: Message) -> str:
        """A series needs no translation, but commas cannot part numbers that have decimal commas."""
        written = (self.format_field(value, "") for value in message.arguments.values())
        numbers = all(re.match(r"[(−-]?\d", item) for item in written)
        return message.template.replace("}, {", "}; {") if numbers else message.template

    def _genitive(self, name: str) -> str:
        message = name if isinstance(name, Message) else restored(name, {})
        if template := self._catalogue.pgettext(GENITIVE, message.template):
            return self._filled(template, message)
        if message.arguments and not _has_words(message.template):  # a series
            return self._filled(re.sub(r"\{(\w+)\}", r"{\1:of}", message.template), message)
        if not isinstance(name, Message):  # the user's own
            return name
        if re.search("[а-я]", nominative := self(name)):
            self.missed.append(f"{GENITIVE} of {message.template}")
        return nominative


def _has_words(template: str) -> bool:
    """Whether a template has anything to translate besides its arguments."""
    return bool(re.search(r"[^\W\d_]|\d\.\d", re.sub(r"\{[^{}]*\}", "", template)))


def capital(text: str) -> str:
    """The text with a capital letter, unless it starts with a symbol or a key.

    >>> capital("root stress"), capital("n_a of the shaft"), capital("von Mises stress")
    ('Root stress', 'n_a of the shaft', 'Von Mises stress')
    """
    return text[0].upper() + text[1:] if re.match(rf"(?!(?:{GREEK})\b)[a-z]{{3,}}\b(?!\.\w)|[а-я]", text) else text


class _NoTranslation(gettext.NullTranslations):
    """Answers with nothing, where gettext would answer with the English."""

    def gettext(self, message: str) -> str:
        return ""

    def pgettext(self, context: str, message: str) -> str:
        return ""


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """The catalogue is compiled as it is loaded, so that no compiled file can be out of date."""
    if code == "en":
        return _NoTranslation()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with resources.files(__package__).joinpath(f"{code}.po").open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    catalogue = gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
    catalogue.add_fallback(_NoTranslation())
    return catalogue
