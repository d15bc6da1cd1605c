"""The templates, and what they may call. Every text that passes through them is escaped."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from markupsafe import Markup

from purlincheck import __version__, text
from purlincheck.outputs.colours import BANDS
from purlincheck.outputs.html import typeset
from purlincheck.outputs.html.cache import template_cache
from purlincheck.units import display


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=PackageLoader("purlincheck.outputs.html"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_said,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        bytecode_cache=template_cache(),
        optimized=False,  # it takes longer than it saves
    )
    jinja.filters.update(
        amount=display.amount,
        band=typeset.usage_class,
        column=display.column,
        counted=text.counted,
        css_string=typeset.css_string,
        enumerated=lambda items: list(enumerate(items)),
        fixed=typeset.fixed,
        formula=typeset.formula,
        label=_label,
        names=text.names_text,
        number=typeset.number,
        spans=display.spans,
        times=typeset.times,
        unit=typeset.unit,
        utilisation=text.utilisation_text,
        verdict_band=typeset.band_class,
    )
    jinja.globals.update(version=__version__, bands=BANDS, asset=_asset)
    return jinja


def write_page(template: str, path: Path, **context: object) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(environment().get_template(template).generate(context))


@pass_context
def _label(_: object, unit: str) -> str:
    """Without the context, Jinja would fix `"m"|label` once, when it compiles the template."""
    return display.label(unit)


def _asset(name: str) -> Markup:
    """A style sheet or script, as it is."""
    return Markup((files(__package__) / "templates" / name).read_text(encoding="utf-8"))


def _said(value: object) -> object:
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return display.said(str(value)) if plain else value
