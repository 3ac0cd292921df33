"""Delimited text and workbooks, which do not say what they hold."""
