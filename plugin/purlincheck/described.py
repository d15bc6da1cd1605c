"""Models whose JSON Schema describes each field by the docstring under it.

Pydantic's `use_attribute_docstrings` reads the source of every class when it is imported, which
is a twentieth of a small run. Here it is read when a schema is asked for.
"""

import ast
import inspect
from contextlib import suppress
from functools import cache
from itertools import pairwise
from textwrap import dedent

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema


class Described(BaseModel):
    model_config = ConfigDict(defer_build=True)

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler, /
    ) -> JsonSchemaValue:
        generated = handler(schema)
        properties = handler.resolve_ref_schema(generated).get("properties", {})
        for name, field in cls.model_fields.items():
            owner = next(each for each in cls.__mro__ if name in inspect.get_annotations(each))
            shown = properties.get(field.alias, properties.get(name))
            if shown is not None and (text := _docstrings(owner).get(name)):
                shown.setdefault("description", text)
        return generated


@cache
def _docstrings(model: type) -> dict[str, str]:
    """By the names of its own fields. There are none where its source is not at hand."""
    found = {}
    with suppress(OSError, TypeError):
        definition = ast.parse(dedent(inspect.getsource(model))).body[0]
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = inspect.cleandoc(text)
    return found
