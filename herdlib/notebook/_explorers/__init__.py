"""Explorers: controls over a model, live in a notebook and precomputed in the book."""
