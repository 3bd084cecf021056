from combgen._protocols import Array

def sum_of_flips(
    start: int, width: int, weights: range, flips: Array, tables: Array
) -> tuple[int, int] | None: ...
