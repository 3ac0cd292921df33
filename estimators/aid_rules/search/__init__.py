"""Choosing the inputs of a rule. All the families of mechanisms share this."""
