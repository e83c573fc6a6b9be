"""The aliases of the readers of tables."""

_MOVED = {
    "tables": "columns long_form ndbc_spectra profile wave_table",
    "tables.irregular": "beside_total forecast_rows headerless heightless stand_ins",
}
ALIASES = {
    f"readers.{folder}.{module}": f"readers.wave_tables.{module}"
    for folder, modules in _MOVED.items()
    for module in modules.split()
} | {
    "readers.checks.edge_rows": "readers.tables.edge_rows",
    "readers.exports.named_columns": (
        "Format=readers.exports.named_columns:Conventions readers.tables.parsing"
    ),
    "readers.exports.nested": "Found=readers.exports.nested:NestedTable",
    "readers.exports.recognition": "released.recognition",
    "readers.exports.stray_cells": "readers.tables.stray_cells",
    "readers.matrices.block": "Grid=readers.matrices.block:MatrixBlock",
    "readers.series": "readers.formats",
    "readers.tables.header": "readers.wave_tables.vocabulary",
    "readers.tables.irregular": "readers.wave_tables",
    "readers.tables.irregular.partitions": "readers.wave_tables.vocabulary readers.tables.header",
    "readers.tables.irregular.transport": "readers.wave_tables.beside_total",
    "readers.tables.parsing": "readers.wave_tables.wave_table readers.wave_tables.heightless",
    "readers.tables.providers": "readers.wave_tables.providers readers.tables.preamble",
}
