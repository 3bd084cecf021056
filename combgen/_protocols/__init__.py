"""What users and plugins type against. The calls of codes and cursors are documented here."""

from combgen._protocols.aliases import Array, Change, DType, Object, ObjectLike, Seed
from combgen._protocols.family import Family, Part, PartOfFamily, Walker
from combgen._protocols.interface import AnyCode, Cursor, Generator, Ranked, Segment

__all__ = [
    "AnyCode",
    "Array",
    "Change",
    "Cursor",
    "DType",
    "Family",
    "Generator",
    "Object",
    "ObjectLike",
    "Part",
    "PartOfFamily",
    "Ranked",
    "Seed",
    "Segment",
    "Walker",
]
