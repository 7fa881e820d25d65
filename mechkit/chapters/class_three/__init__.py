"""Chapter 5: the class III valve linkage of the NP-90 pump."""

EXPLORERS = ()
TASKS = ()
