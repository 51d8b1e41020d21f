"""The models of a lot's yield, one to a module."""
