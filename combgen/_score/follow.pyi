from typing import Any

def follow(
    state: Any,
    changes: Any,
    step: int,
    features: Any,
    single: Any,
    double: Any,
    score: int,
    out: Any,
) -> int: ...
