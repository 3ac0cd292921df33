"""An exploration apart from any page: its input, settings, history and downloads."""
