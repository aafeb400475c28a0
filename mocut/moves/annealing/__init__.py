"""Simulated annealing over the pieces and the order of a plan."""
