"""Parametric studies: their rows, their workers, their store and their analysis."""
