"""The class list: reading it, and finding each hand-in's students on it."""
