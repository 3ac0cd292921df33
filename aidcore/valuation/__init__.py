"""Calling an estimator on an object and on its perturbations."""
