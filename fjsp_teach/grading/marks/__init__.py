"""Where marks are kept: the --out folder and its gradebook."""
