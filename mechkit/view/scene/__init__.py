"""Shapes, panels and their layout, as plain data."""
