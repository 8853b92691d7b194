"""What the command tells the shell."""

FAILED, INVALID, INTERRUPTED = 1, 2, 130
BY_STATUS = {"optimal": 0, "feasible": 0, "invalid": INVALID, "infeasible": 3, "unknown": 4}
