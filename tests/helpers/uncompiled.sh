# Run pytest on an install that had no compiler.
set -eu
python check_build.py uncompiled

# A family's source is the same either way, so its conformance is enough here.
[ $# -gt 0 ] || set -- -n 2 -k "conformance or not families" \
    test_cursor*.py test_items.py test_stepper.py test_threads.py test_tuples.py families

exec pytest -m "not native and not slow" --durations=8 \
    -W "ignore:middle_levels uses its Python engine" "$@"
