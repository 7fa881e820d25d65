"""Reading and writing mechanism files."""
