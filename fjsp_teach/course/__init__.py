"""What runs the course: exercise checks, grading, and copying it to a workspace."""
