"""Limits on input, set far above real use so that a wrong or hostile file fails quickly."""

MIB = 2**20

YAML_BYTES = 1 * MIB
YAML_DEPTH = 20
YAML_ALIASES = 1_000
YAML_VALUES = 200_000  # counted with every alias expanded
YAML_SETTINGS = 5_000  # the values of one point, or those of a file outside its points
POINTS = 2_000
LOGO_BYTES = 5 * MIB
CHAPTER_BYTES = 1 * MIB
PICTURE_BYTES = 30 * MIB
LOGO_PIXELS = 89_000_000  # just under the size at which Pillow warns

TABLE_BYTES = 1024 * MIB  # a text, spreadsheet or Parquet file, on disk or unpacked
JSON_BYTES = 256 * MIB  # GeoJSON too; parsing takes up to ten times as much memory
ARCHIVE_BYTES = 8192 * MIB  # all that one zip or gzip file unpacks to
ARCHIVE_MEMBERS = 2_000
ARCHIVE_RATIO = 500  # unpacked over packed size, for archives that unpack to over 64 MiB
ROWS = 20_000_000
LINE_CHARACTERS = 200_000
GRID_CELLS = 100_000  # a scatter table or a power matrix
SHEET_CELLS = 50_000_000
DEPTH_NODES = 4_000  # along a side of the part of a depth grid that is used; more are thinned
