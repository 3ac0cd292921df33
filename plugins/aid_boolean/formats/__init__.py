"""The formats of model files, each turned into a formula for every node."""
