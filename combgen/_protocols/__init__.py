"""What users and plugins type against. The calls of codes and cursors are documented here."""

from combgen._protocols.aliases import Array, Change, DType, Object, ObjectLike, Seed
from combgen._protocols.family import CodeOrSegment, Family, FamilyMixin, Walker
from combgen._protocols.interface import AnyCode, Cursor, Generator, Ranked, Segment

__all__ = [
    "AnyCode",
    "Array",
    "Change",
    "CodeOrSegment",
    "Cursor",
    "DType",
    "Family",
    "FamilyMixin",
    "Generator",
    "Object",
    "ObjectLike",
    "Ranked",
    "Seed",
    "Segment",
    "Walker",
]
