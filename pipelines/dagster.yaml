# Written by `worksim ui` at each start.
telemetry:
  enabled: false
nux:
  enabled: false

# Assets hand their values on through one file each, which two runs at once would share.
concurrency:
  runs:
    max_concurrent_runs: 1
run_coordinator:
  module: dagster.core.run_coordinator
  class: QueuedRunCoordinator
  config:
    dequeue_interval_seconds: 1

python_logs:
  managed_python_loggers: [worksim]
  python_log_level: INFO

retention:
  sensor:
    purge_after_days:
      skipped: 1
