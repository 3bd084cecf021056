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
from combgen._cli.notation_options import check_notation
from combgen._items.over import translate
from combgen._items.translation import Translation
from combgen._registry import families
from combgen._support.errors import ParameterError, brief
from combgen._support.parameters import holds_pairs, parameters_of, type_name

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
        return _FamilyCommand(cmd_name, self._template, self._items)


class _FamilyCommand(click.Command):
    def __init__(self, name: str, template: click.Command, takes_items: bool) -> None:
        self._family, self._template, self._takes_items = families.load(name), template, takes_items
        self._fields = {key: _spelled_out(f) for key, f in parameters_of(self._family).items()}
        # The text of such a field names items, which `items_in` lists. They can stand for -n.
        self._naming = next((k for k, f in self._fields.items() if "items_in" in f.metadata), "")
        taken = {"-h", "--help", *(flag for option in template.params for flag in option.opts)}
        own = [option for item in self._fields.items() for option in _options(*item, taken)]
        for option in own if self._naming else ():
            option.required = False
        params = [*own, *(item_options(own) if takes_items else ()), *template.params]
        if any(map(holds_pairs, self._fields.values())) and "--one-based" not in taken:
            params.append(click.Option(["--one-based"], is_flag=True, help="Pairs count from 1."))
        text = f"{template.help}\n\n{name}: {summary(self._family)}"
        super().__init__(name, callback=self._run, params=params, help=text)

    def _run(self, **options: Any) -> None:
        given = {key: options.pop(_PREFIX + key.lower()) for key in self._fields}
        given = {key: value for key, value in given.items() if value not in (None, ())}
        texts, paths = options.pop("items", ()), options.pop("items_file", ())
        sources = [
            (flags(key)[0], path)
            for key, value in given.items()
            for path in _files_in(self._fields[key], value)
        ]
        sources += [("--items-file", path) for path in paths]
        sources += [("--input", options["listing"])] if options.get("listing") else []
        inputs.protect(sources, options.get("output") or options.get("journal"))
        params = self._parameters(given, options, bool(texts or paths))
        items = translation(self._family, texts, paths, params) if texts or paths else None
        items = items or self._named_items(params)
        if any(holds_pairs(self._fields[key]) for key in given) or "decimal" not in options:
            _settle_one_based(options, items)
        code = families.get(str(self.name), **params) if items is None else items.code
        assert self._template.callback
        self._template.callback(code, **({"items": items} if self._takes_items else {}), **options)

    def _parameters(
        self, given: dict[str, Any], options: dict[str, Any], has_items: bool
    ) -> dict[str, Any]:
        """Read the family's options. Those that say how are taken out of `options`."""
        params = {}
        for key, field in self._fields.items():
            how = {word: options.pop(_text_key(key, word)) for word in _text_options(field)}
            how = {word: value for word, value in how.items() if value}
            if key in given:
                if holds_pairs(field):
                    how |= {"one_based": options["one_based"], "has_items": has_items}
                params[key] = _read(field, given[key], how)
            elif how:
                raise click.UsageError(f"{flags(key)[0]} is missing: there is nothing to read")
        return params

    def _named_items(self, params: dict[str, Any]) -> Translation | None:
        if self._naming not in params or "n" in params:
            return None
        field = self._fields[self._naming]
        for key, value in params.items() if holds_pairs(field) else ():
            if key != self._naming and isinstance(value, tuple) and len(value) > 1:
                raise click.UsageError(f"{flags(key)[0]} goes by position: give -n or --items")
        return translate(self._family, field.metadata["items_in"](params[self._naming]), params)


def _settle_one_based(options: dict[str, Any], items: Translation | None) -> None:
    """Pairs have used the option. Keep it from a command that reads and writes no object."""
    check_notation(items, options.get("one_based", False), False)
    if "decimal" not in options:
        options.pop("one_based", None)
    elif not (options.get("start") or options.get("listing") or "reverse" in options):
        options["one_based"] = False


def _spelled_out(field: attrs.Attribute[Any]) -> attrs.Attribute[Any]:
    if not (holds_pairs(field) or callable(field.metadata.get("from_graph"))):
        return field
    from combgen._cli.pair_options import with_pair_options

    return with_pair_options(field)


def once(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> str | None:
    """For an option that carries data, of which click would keep just the last."""
    if len(set(values)) > 1:
        raise click.UsageError(f"give {param.opts[0]} once: only one of its values could be used")
    return values[0] if values else None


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
    kind = click.Choice(choices) if choices else _TYPES.get(type_name(field).split()[0], str)
    is_data = kind is str and ("from_text" in field.metadata or "tuple" in type_name(field))
    yield click.Option(
        [
            *dict.fromkeys((*_free_flags(key, taken), *field.metadata.get("flags", ()))),
            _PREFIX + key.lower(),
        ],
        type=kind,
        multiple=is_data,
        callback=once if is_data and not holds_pairs(field) else None,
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


def _files_in(field: attrs.Attribute[Any], value: Any) -> list[str]:
    """The metavar tells. Without one, a `from_text` is taken to read a file."""
    metavar = field.metadata.get("metavar") or ("FILE" if "from_text" in field.metadata else "")
    values = value if isinstance(value, tuple) else [value]
    return [x for x in values if isinstance(x, str) and re.search("FILE|PATH", metavar, re.I)]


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
