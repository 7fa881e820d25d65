"""Marking a class's notebooks: find the files, judge the answers again, compare with the roster."""
