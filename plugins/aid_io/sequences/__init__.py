"""The formats of strings."""
