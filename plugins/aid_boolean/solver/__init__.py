"""Exact answers from AEON (biodivine-aeon), which computes with binary decision diagrams."""
