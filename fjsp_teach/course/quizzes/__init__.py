"""What a self-test is made of. A lesson lists its own `QUESTIONS` in its questions.py."""
