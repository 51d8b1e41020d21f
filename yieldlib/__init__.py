"""Optimal release policies for a production line with random yield."""
