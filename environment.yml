# Python, and all that reportgen uses and pip cannot install. For Linux and Intel Macs.
# On Windows and Apple silicon, where conda-forge has no SWAN, use environment-without-swan.yml.
#
#   conda env create -f environment.yml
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
  - swan  # for 'model: swan'
