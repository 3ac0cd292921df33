"""A Boolean rule for each variable of a system."""
