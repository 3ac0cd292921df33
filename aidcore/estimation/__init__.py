"""Estimator, Tracker, and the cell edits that pass between a perturbation and a tracker."""
