"""The certified recursion for the report's model, and its stationary limit."""
