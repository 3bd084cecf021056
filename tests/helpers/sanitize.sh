# Run a command on a sanitized build. Python itself is not one, so the runtime is preloaded.
set -eu

LD_PRELOAD=$(${CC:-cc} -print-file-name=libasan.so)
# Python keeps memory at exit by design, and its own allocator would hide overruns.
# Noting where each block was allocated is slow: raise malloc_context_size to trace a report.
ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0
export LD_PRELOAD ASAN_OPTIONS PYTHONMALLOC=malloc
exec "$@"
