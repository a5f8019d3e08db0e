"""Running a notebook in a kernel of its own, within limits."""
