"""The commands on Boolean models."""
