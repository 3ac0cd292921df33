"""What the formats of all kinds share."""
