# Run pytest on a sanitized build. Python itself is not one, so the runtime is preloaded.
set -eu
python check_build.py sanitized

# What is left out spends its time in plain Python.
python="paper or test_proof or test_python_engine or test_general_path"
python="$python or families and (conformance or order or membership or keys or command_line"
python="$python or every_string or rules or uniform or lopsided or bridges or from_every_start)"
[ $# -gt 0 ] || set -- -n 2 -m "not slow" -k "not ($python)" \
    test_cursor*.py test_c.py test_flip_sums.py test_hostile_plugins.py test_split.py \
    test_stepper.py test_threads.py test_tuples.py families middle_levels

LD_PRELOAD=$(${CC:-cc} -print-file-name=libasan.so)
# Python keeps memory at exit by design, and its own allocator would hide overruns.
# Noting where each block was allocated is slow: raise malloc_context_size to trace a report.
ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0
export LD_PRELOAD ASAN_OPTIONS PYTHONMALLOC=malloc
exec pytest --capture=sys --durations=8 "$@"
