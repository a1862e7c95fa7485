# Written by `worksim ui` at each start.
telemetry:
  enabled: false
nux:
  enabled: false

# One run takes every core.
concurrency:
  runs:
    max_concurrent_runs: 1
run_coordinator:
  module: pipelines.ui.queue
  class: CheckedQueue
  config:
    dequeue_interval_seconds: 1

python_logs:
  managed_python_loggers: [worksim]
  python_log_level: INFO

retention:
  sensor:
    purge_after_days:
      skipped: 1
