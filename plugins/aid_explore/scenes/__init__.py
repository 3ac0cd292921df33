"""What there is to see of an object and its values, as plain arrays."""
