"""Our run of the experiments in Yao et al. (2024). See __main__.py."""
