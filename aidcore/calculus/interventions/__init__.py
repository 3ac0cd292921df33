"""Changing an object step by step: MILS, MARPA, steering and deconvolution."""
