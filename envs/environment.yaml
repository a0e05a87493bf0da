# conda env create -f envs/environment.yaml && conda activate relinet && pip install --no-deps .
# A test keeps this list equal to the dependencies in pyproject.toml.
name: relinet
channels:
  - conda-forge
  - bioconda
dependencies:
  - python>=3.11
  - cryptography>=46
  - dask>=2026.11
  - dask-jobqueue>=0.9
  - defusedxml>=0.7.1
  - distributed>=2026.11
  - highspy>=1.16
  - jinja2>=3.1
  - matplotlib>=3.11
  - networkx>=3.6
  - numba>=0.68
  - numpy>=2.2
  - openpyxl>=3.1
  - pandas>=3.0
  - platformdirs>=4
  - plotly>=6.3
  - psutil>=7
  - pyarrow>=26
  - pydantic>=2.13
  - pyscipopt>=6.3
  - pyyaml>=6
  - rich>=14
  - scipy>=1.17
  - snakemake>=9.27
  - snakemake-executor-plugin-slurm>=2.8
  - typer>=0.20
  - pip
  - pip:
      - topohub>=1.5
