"""Lower bounds under a limit on open items or open stacks. docs/floors.md has the argument for their validity."""
