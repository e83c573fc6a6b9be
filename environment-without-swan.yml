# environment.yml for Windows and Apple silicon, where conda-forge has no SWAN.
#
#   conda env create -f environment-without-swan.yml
#   conda activate reportgen
#   pip install .
name: reportgen
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - pango  # for PDFs
  - weasyprint>=68.1  # conda-forge's build comes with the other libraries that it loads
  - quarto  # for --engine quarto
  - actionlint  # for the test of the workflows
