"""One pose: dyads, larger groups, and every assembly at one input."""
