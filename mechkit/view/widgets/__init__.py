"""Explorers, their controls, and the live link to the browser."""
