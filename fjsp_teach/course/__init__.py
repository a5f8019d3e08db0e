"""This course's content: its exercises' checks, its figures and its assignments' tests."""
