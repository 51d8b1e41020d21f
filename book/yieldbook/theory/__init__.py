"""The conditions of the theorems in "When the report's picture is right"."""
