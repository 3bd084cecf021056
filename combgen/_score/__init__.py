"""`Score`, and the four ways in which it goes through a code.

With a `diagram` of the code's set, `bounded` searches by branch and bound, `halves` counts a linear
score, and `boxes` sums weights by matrix products. `stream` follows any code, step by step.
"""
