"""What users and plugins type against. The calls of codes and cursors are documented here."""

from combgen._protocols.aliases import Array, Change, DType, Object, ObjectLike, Seed
from combgen._protocols.interface import AnyCode, Cursor, Generator, Ranked, Segment, Walker

__all__ = [
    "AnyCode",
    "Array",
    "Change",
    "Cursor",
    "DType",
    "Generator",
    "Object",
    "ObjectLike",
    "Ranked",
    "Seed",
    "Segment",
    "Walker",
]
