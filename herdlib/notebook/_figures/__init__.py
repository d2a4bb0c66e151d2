"""Figures, diagrams and tables, in a form that nbval can compare."""
