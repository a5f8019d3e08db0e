"""`fjsp-teach mark`: one page in JupyterLab that steps through the written answers."""
