"""The call `product`."""

from __future__ import annotations

from typing import Any, overload

from combgen._items.item_code import ItemCode
from combgen._items.translation import Translation
from combgen._product.code import product_of
from combgen._protocols import AnyCode, Generator
from combgen._support.errors import WrongTypeError


@overload
def product(*codes: Generator) -> AnyCode: ...
@overload
def product(*codes: ItemCode[Any]) -> ItemCode[tuple[Any, ...]]: ...
def product(*codes: Any) -> Any:
    """Return the code whose object is one object of each factor, joined end to end.

    >>> import combgen
    >>> two = combgen.get("combinations", n=2, k=1)
    >>> list(product(two, two))
    [(0, 2), (0, 3), (1, 3), (1, 2)]

    A step is a step of one factor. The last moves fastest, and turns round at each end. A later
    factor's positions are shifted by the widths before it. If the factors list elements, as here,
    those are shifted by the alphabets before them. It is ranked if its factors are.

    Cost: a step in bulk is about the last factor's. A seek may have to walk each factor that has no
    ranks, but for the last, to learn which way the next one goes.

    Args:
        *codes: One or more, with one kind of change. If they are over items, an object is a tuple
            of theirs.

    Raises:
        ParameterError: The kinds differ.
    """
    over_items = [isinstance(code, ItemCode) for code in codes]
    if not any(over_items):
        return product_of(codes)
    if not all(over_items):
        raise WrongTypeError("some factors are over items: give their .code, or items for all")
    whole = product_of([code.code for code in codes])
    return ItemCode(Translation(whole, tuple(code.items for code in codes)), whole)
