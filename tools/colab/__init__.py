"""The course in an imitation of Google Colab. Run it with `python -m tools.colab`."""
