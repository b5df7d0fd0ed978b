"""What the server counts, for Prometheus."""

from prometheus_client import Counter, Gauge, Histogram

_SECONDS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)

answers = Counter("ripplecut_answers", "Answers accepted.")
errors = Counter("ripplecut_errors", "Error messages sent to seats.", ["code"])
ended = Counter("ripplecut_sessions_ended", "Sessions that ended.", ["status"])
sessions = Gauge("ripplecut_sessions_in_memory", "Sessions that this process holds.")
connections = Gauge("ripplecut_connections", "Seats' open connections.", ["transport"])
database_up = Gauge("ripplecut_database_up", "1 while commits succeed.")
broker_up = Gauge("ripplecut_broker_up", "1 while the MQTT broker is connected and delivers.")
mqtt_dropped = Counter("ripplecut_mqtt_dropped", "MQTT messages dropped past a backlog limit.")
commits = Histogram("ripplecut_commit_seconds", "Time for one group commit.", buckets=_SECONDS)
solving = Histogram("ripplecut_solver_seconds", "Time for one plan or certificate.", buckets=_SECONDS)
