"""What every search runs on: compiled kernels, the clock, work budgets and Ctrl-C."""
