"""What lets nbgrader's own commands and its formgrader work on a course."""
