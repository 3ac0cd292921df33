"""Estimators, and how the algorithms call them on objects and on perturbed objects."""
