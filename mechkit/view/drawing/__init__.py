"""Mechanisms and their curves, turned into shapes."""
