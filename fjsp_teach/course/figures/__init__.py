"""Pictures that one lesson needs, kept here so that plotting code does not interrupt it."""
