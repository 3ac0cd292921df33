"""The parts of `boolean_experiment.py`."""
