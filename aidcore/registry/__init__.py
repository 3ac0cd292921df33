"""The hooks, the plugins that implement them, and lookup by name."""
