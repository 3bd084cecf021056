"""Protocols that can gain members, while `isinstance` goes on giving the same answers."""

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from abc import ABCMeta as _ProtocolMeta
else:
    _ProtocolMeta = type(Protocol)

_essential: dict[type, list[str]] = {}


class PartlyChecked(_ProtocolMeta):
    """The metaclass of a protocol for which `isinstance` may ask only for some members."""

    def __instancecheck__(cls, instance: object) -> bool:
        if cls in _essential:
            kind = type(instance)
            doubtful = [name for name in _essential[cls] if getattr(kind, name, None) is None]
            if all(_has(instance, name) for name in doubtful):
                return True
        return super().__instancecheck__(instance)


def recognise(protocol: type, members: str) -> None:
    """Let whatever has these members pass for an instance of a `PartlyChecked` protocol."""
    _essential[protocol] = members.split()


def _has(instance: object, name: str) -> bool:
    """The class is asked first, so that a property such as `count` is not worked out."""
    if hasattr(type(instance), name):
        return getattr(type(instance), name) is not None
    return hasattr(instance, name)
