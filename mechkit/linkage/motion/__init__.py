"""Following a branch: dead and special positions, sweeps and strokes."""
