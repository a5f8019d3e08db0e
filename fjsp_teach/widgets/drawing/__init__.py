"""Pictures that only a widget shows."""
