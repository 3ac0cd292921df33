"""Recorded signals, which give a series for each channel."""
