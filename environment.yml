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
      # Written by `python -m tools.pins`. See docs/install.md.
      - anywidget==0.11.0
      - argon2-cffi-bindings==26.2.0; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64')
      - argon2-cffi-bindings==25.1.0; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - argon2-cffi-bindings==26.2.0; platform_machine == 'ARM64' and python_version >= '3.12'
      - beautifulsoup4==4.15.0
      - charset-normalizer==3.5.3
      - dateparser==1.5.1
      - immutabledict==4.3.1
      - ipykernel==7.4.0
      - ipywidgets==8.1.9
      - jinja2==3.1.6
      - joblib==1.6.0
      - jupyterlab==4.7.0
      - latex2mathml==3.81.1
      - matplotlib==3.11.2
      - mistune==3.4.0
      - nbconvert==7.18.0; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64')
      - nbconvert==7.17.2; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - nbconvert==7.17.2; platform_machine == 'ARM64' and python_version >= '3.12'
      - nbformat==5.11.1
      - nbgrader==0.9.6
      - numba==0.68.1; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64')
      - numba==0.62.1; sys_platform == 'darwin' and platform_machine == 'x86_64' and python_version <= '3.13'
      - numba==0.68.1; platform_machine == 'ARM64' and python_version >= '3.12' and python_version <= '3.14'
      - numpy==2.4.6; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64') and python_version <= '3.14'
      - numpy==2.5.5; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64') and python_version >= '3.15'
      - numpy==2.3.5; sys_platform == 'darwin' and platform_machine == 'x86_64' and python_version <= '3.14'
      - numpy==2.5.5; sys_platform == 'darwin' and platform_machine == 'x86_64' and python_version >= '3.15'
      - numpy==2.4.6; platform_machine == 'ARM64' and python_version >= '3.12' and python_version <= '3.14'
      - numpy==2.5.5; platform_machine == 'ARM64' and python_version >= '3.15'
      - openpyxl==3.1.5
      - ortools==9.15.6755; platform_machine != 'ARM64' and python_version < '3.15'
      - packaging==26.4
      - pandas==3.1.2
      - platformdirs==4.16.0
      - pooch==1.9.0
      - psutil==7.2.2
      - pygments==2.21.0
      - scipy==1.17.1; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64') and python_version <= '3.14'
      - scipy==1.18.1; platform_machine != 'ARM64' and (sys_platform != 'darwin' or platform_machine != 'x86_64') and python_version >= '3.15'
      - scipy==1.17.1; sys_platform == 'darwin' and platform_machine == 'x86_64' and python_version <= '3.14'
      - scipy==1.18.1; sys_platform == 'darwin' and platform_machine == 'x86_64' and python_version >= '3.15'
      - scipy==1.17.1; platform_machine == 'ARM64' and python_version >= '3.12' and python_version <= '3.14'
      - scipy==1.18.1; platform_machine == 'ARM64' and python_version >= '3.15'
      - tqdm==4.70.2
      - typer==0.29.5
