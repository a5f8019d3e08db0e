# For conda and Binder. The kit itself is installed afterwards: see docs/install.md and postBuild.
name: fjsp-teach
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  # Through pip, so that these are the very builds that the tests run on (constraints.txt).
  # conda-forge's ortools is also old, and for Linux only.
  - pip:
      - anywidget==0.11.0
      - immutabledict==4.3.1
      - ipywidgets==8.1.9
      - jinja2==3.1.6
      - joblib==1.6.0
      - jupyterlab==4.7.0
      - latex2mathml==3.81.1
      - matplotlib==3.11.2
      - mistune==3.4.0
      - nbconvert==7.18.0
      - nbformat==5.11.1
      - nbgrader==0.9.6
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - ortools==9.15.6755
      - pandas==3.1.2
      - platformdirs==4.16.0
      - pooch==1.9.0
      - psutil==7.2.2
      - scipy==1.17.1
      - tqdm==4.70.2
      - typer==0.29.5
