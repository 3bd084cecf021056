"""Who runs the tasks: `workers` chooses, and `pool`, `process` and `worker_main` serve `jobs`."""
