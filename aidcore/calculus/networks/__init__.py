"""Analyses that only a graph can have."""
