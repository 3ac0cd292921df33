"""The page, made of Bokeh models."""
