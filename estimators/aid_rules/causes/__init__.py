"""The code that `aidcore.causes` gives symbols, with a kernel that splits them by context."""
