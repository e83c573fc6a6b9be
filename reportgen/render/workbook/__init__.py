"""The financial model as a spreadsheet, whose formulas repeat the analysis."""
