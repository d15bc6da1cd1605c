"""bcf-client's data classes as XML.

Its own serialiser handles all of XML Schema, and takes longer over a hall's topics than the check
does. BCF needs only elements and attributes, whose names and order the classes hold.
"""

from dataclasses import fields, is_dataclass
from functools import cache
from html import escape
from typing import Any


def serialised(root: Any) -> str:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_element(type(root).__name__, root, "")}'


def _element(tag: str, value: Any, indent: str) -> str:
    if not is_dataclass(value):
        return f"{indent}<{tag}>{escape(_text(value), quote=False)}</{tag}>\n"
    attributes, children = [], []
    for field, name, is_attribute in _layout(value.__class__):
        content = getattr(value, field)
        if content is None:
            continue
        if is_attribute:
            attributes.append(f' {name}="{escape(_text(content))}"')
        else:
            items = content if isinstance(content, list) else [content]
            children += [_element(name, item, indent + "  ") for item in items]
    start = f"{indent}<{tag}{''.join(attributes)}"
    return f"{start}>\n{''.join(children)}{indent}</{tag}>\n" if children else f"{start}/>\n"


@cache
def _layout(kind: Any) -> list[tuple[str, str, bool]]:
    return [(f.name, f.metadata["name"], f.metadata["type"] == "Attribute") for f in fields(kind)]


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).upper() if isinstance(value, float) else str(value)
