"""The native engine's rules in plain Python: O(1) amortised a step, and O(n) a seek.

Read `brackets`, `rounds`, `partners`, `origins` and `round_walker`, in that order. The names of
the rules and the numbers of the lemmas are those of docs/proof.md. Words are text, as they are
there. `loopless` then spreads a round's work evenly over its steps.
"""
