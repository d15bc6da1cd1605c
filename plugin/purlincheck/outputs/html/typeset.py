"""Numbers, symbols and formulas as an engineer writes them."""

import math
import re
from functools import lru_cache

from markupsafe import Markup, escape

from purlin_engine.results import Status
from purlincheck.outputs.colours import BANDS, band
from purlincheck.results import OptionRecord, Verdict
from purlincheck.text import printable
from purlincheck.units import display

NOISE = 1e-7  # in the units shown, anything smaller is a rounding error of zero

_WORDS = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ"},
    **{"eta": "η", "theta": "ϑ", "kappa": "κ", "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ"},
    **{"sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "sqrt": "√"},
    "Omega": "Ω",
}
_SIGNS = {"&lt;=": "≤", "&gt;=": "≥", " - ": " − ", "&#39;": "′"}
_WORD = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(_WORDS)})(?![A-Za-z])")
_SUBSCRIPT = re.compile(r"_([^\W_]+(?:[,.][^\W_]+)*)")
_POWER = re.compile(r"\^(\d+(?:\.\d+)?)")
_UNIT_POWER = re.compile(r"(?<=[mnt])[2346]\b")


def number(value: float | None, digits: int = 4) -> str:
    """To so many significant digits, without an exponent or zeros that say nothing."""
    if value is None or math.isinf(value):
        return "∞"
    if abs(value) < NOISE:
        return "0"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    shown = f"{value:.{decimals}f}"
    return (shown.rstrip("0").rstrip(".") if decimals else shown).replace("-", "−")


def measure(value: float, of: str, digits: int = 4) -> str:
    """A value in an SI unit, with the reader's."""
    return f"{number(display.amount(value, of), digits)} {display.label(of)}"


def fixed(value: float, decimals: int = 2, of: str = "") -> str:
    """For a column of figures. One `of` an SI unit is shown in the reader's."""
    value, decimals = display.amount(value, of), display.decimals(decimals, of)
    return f"{value:z.{decimals}f}".replace("-", "−")


@lru_cache(maxsize=1024)
def formula(text: str) -> Markup:
    """The engine's plain notation, such as `gamma_M0` and `<=`, with its letters and indices."""
    shown = str(escape(printable(text)))
    for plain, sign in _SIGNS.items():
        shown = shown.replace(plain, sign)
    shown = _WORD.sub(lambda word: _WORDS[word[0]], shown)
    return Markup(_POWER.sub(r"<sup>\1</sup>", _SUBSCRIPT.sub(r"<sub>\1</sub>", shown)))


@lru_cache(maxsize=128)
def unit(text: str) -> str:
    if text == "deg":
        return "°"
    return _UNIT_POWER.sub(lambda power: "⁰¹²³⁴⁵⁶"[int(power[0])], text)


def band_class(verdict: Verdict | OptionRecord) -> str:
    """The CSS class of a verdict's colour and pattern: b0 to b4, in the order of BANDS."""
    return f"b{BANDS.index(band(verdict.status, verdict.utilisation))}"


def usage_class(utilisation: float) -> str:
    """The same for a single check."""
    return f"b{BANDS.index(band(Status.PASS if utilisation <= 1 else Status.FAIL, utilisation))}"


def times(text: str) -> str:
    return text.replace(" x ", "\xa0×\xa0")


def css_string(text: str) -> Markup:
    """Text as a CSS string, with everything but letters and digits escaped."""
    plain = printable(text)
    return Markup('"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in plain) + '"')
