"""What every result can do: turn into a table, and be drawn by a plugin."""
