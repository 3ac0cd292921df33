"""Small helpers that know nothing of objects or estimators."""
