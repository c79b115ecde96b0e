"""Teeth that were drawn elsewhere: from points to a pair in mesh."""
