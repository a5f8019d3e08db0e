"""What goes back: feedback for each student, and the class's marks for the lecturer."""
