"""Commands that take a family's name, and then options made from its attrs fields."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator
from typing import Any

import attrs
import click

from combgen._cli import inputs
from combgen._cli.item_options import item_options, translation
from combgen._items.over import translate
from combgen._registry import families
from combgen._support.errors import ParameterError, brief
from combgen._support.parameters import parameters_of, type_name

_TYPES = {"int": int, "float": float, "bool": bool}
_PREFIX = "parameter_"  # keeps a family's names apart from a command's


def family_command(name: str, items: bool = False) -> Callable[[Callable[..., None]], click.Group]:
    """Make a command of a function that takes a code and its own click options.

    With `items`, it has --items and --items-file, and the function gets a `Translation` or None.
    Its `output` or `journal` is refused if it is a file that the command reads.
    """
    return lambda function: _PerFamily(click.command(name)(function), items)


class _PerFamily(click.Group):
    """A group with one subcommand for each family, made only when it is named."""

    def __init__(self, template: click.Command, items: bool) -> None:
        super().__init__(template.name, help=template.help, subcommand_metavar="NAME [OPTIONS]")
        self._template, self._items = template, items

    def list_commands(self, ctx: click.Context) -> list[str]:
        return families.available()

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        params = [*self._template.params, *(item_options([]) if self._items else ())]
        records = [record for p in params if (record := p.get_help_record(ctx))]
        if records:
            with formatter.section("Options after NAME, besides the family's own"):
                formatter.write_dl(records)
        with formatter.section("Names"):
            formatter.write_text(", ".join(self.list_commands(ctx)))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        cls, template = families.load(cmd_name), self._template
        fields = parameters_of(cls)
        # The text of such a field names items, which `items_in` lists. They can stand for -n.
        naming = next((key for key in fields if "items_in" in fields[key].metadata), None)
        taken = {"-h", "--help", *(flag for option in template.params for flag in option.opts)}

        def run(**options: Any) -> None:
            given = {key: options.pop(_PREFIX + key.lower()) for key in fields}
            texts, paths = options.pop("items", ()), options.pop("items_file", ())
            sources = [
                (flags(key)[0], given[key])
                for key in fields
                if _names_a_file(fields[key], given[key])
            ]
            sources += [("--items-file", path) for path in paths]
            sources += [("--input", options["listing"])] if options.get("listing") else []
            inputs.protect(sources, options.get("output") or options.get("journal"))
            params = {}
            for key, field in fields.items():
                how = {word: options.pop(_text_key(key, word)) for word in _text_options(field)}
                how = {word: value for word, value in how.items() if value}
                if given[key] is not None:
                    params[key] = _read(field, given[key], how)
                elif how:
                    raise click.UsageError(f"{flags(key)[0]} is missing: there is nothing to read")
            assert template.callback
            items = None
            if texts or paths:
                items = translation(cls, texts, paths, params)
            elif naming and naming in params and "n" not in params:
                items = translate(cls, fields[naming].metadata["items_in"](params[naming]), params)
            code = families.get(cmd_name, **params) if items is None else items.code
            template.callback(code, **({"items": items} if self._items else {}), **options)

        own = [option for item in fields.items() for option in _options(*item, taken)]
        for option in own if naming else ():
            option.required = False
        return click.Command(
            cmd_name,
            callback=run,
            params=[*own, *(item_options(own) if self._items else ()), *template.params],
            help=f"{template.help}\n\n{cmd_name}: {summary(cls)}",
        )


def summary(cls: type) -> str:
    """Return the first paragraph of a family's docstring."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").partition("\n\n")[0].split())


def flags(key: str) -> list[str]:
    word = key.replace("_", "-")
    return [f"-{word}", f"--{word}"] if len(word) == 1 else [f"--{word}"]


def _options(key: str, field: attrs.Attribute[Any], taken: set[str]) -> Iterator[click.Option]:
    """Yield a field's own option, and those that say how its text is to be read."""
    required = field.default is attrs.NOTHING
    choices = field.metadata.get("choices")
    text = field.metadata.get("help", "")
    switch = bool(field.metadata.get("switch"))
    if not (required or switch) and isinstance(field.default, int | float | str):
        text += f"  [default: {field.default}]"
    yield click.Option(
        [
            *dict.fromkeys((*_free_flags(key, taken), *field.metadata.get("flags", ()))),
            _PREFIX + key.lower(),
        ],
        type=click.Choice(choices) if choices else _TYPES.get(type_name(field).split()[0], str),
        is_flag=switch or None,
        required=required,
        help=text,
        metavar=field.metadata.get("metavar"),
    )
    for word, about in _text_options(field).items():
        yield click.Option(
            [*_free_flags(about.get("name", word), taken), _text_key(key, word)],
            type=click.Choice(about["choices"]) if "choices" in about else None,
            is_flag="choices" not in about and "metavar" not in about,
            help=about.get("help"),
            metavar=about.get("metavar"),
        )


def _free_flags(key: str, taken: set[str]) -> list[str]:
    return [flag for flag in flags(key) if flag not in taken] or [f"--family-{key}"]


def _text_options(field: attrs.Attribute[Any]) -> dict[str, dict[str, Any]]:
    """Return the keywords of a field's `from_text` that have options, and a description of each."""
    return dict(field.metadata.get("text_options", {}))


def _text_key(key: str, word: str) -> str:
    return f"reading_{key}_{word}".lower()


def _names_a_file(field: attrs.Attribute[Any], value: object) -> bool:
    """The metavar tells. Without one, a `from_text` is taken to read a file."""
    metavar = field.metadata.get("metavar") or ("FILE" if "from_text" in field.metadata else "")
    return isinstance(value, str) and bool(re.search("FILE|PATH", metavar, re.I))


def _read(field: attrs.Attribute[Any], value: Any, how: dict[str, Any]) -> Any:
    """Finish reading an option that click has no type for."""
    if reader := field.metadata.get("from_text"):
        return reader(value, **how)
    if not type_name(field).startswith("tuple[int"):
        return value
    try:
        return tuple(map(int, re.findall(r"[^\s,()\[\]]+", value)))
    except ValueError:
        raise ParameterError(f"{field.alias} must be like 2,3,4, not {brief(value)}") from None
