"""Opening, decoding and saving files. The formats themselves come from plugins."""
