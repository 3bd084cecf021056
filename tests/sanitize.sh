# Run pytest on a sanitized build. Python itself is not one, so the runtime is preloaded.
set -eu
plugin=$(python -c 'import importlib.util as u; print(*u.find_spec("combgen_middle_levels").submodule_search_locations)')
grep -q __asan_report "$plugin"/_native*.so
grep -q __ubsan_handle "$plugin"/_native*.so

LD_PRELOAD=$(${CC:-cc} -print-file-name=libasan.so)
# Python keeps memory at exit by design, and its own allocator would hide overruns.
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc
exec pytest --capture=sys "$@"
