"""The search for the rule behind data."""

__all__: list[str] = []
