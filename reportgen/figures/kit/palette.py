"""The colours, dashes and markers that tell the parts of a figure apart."""

from matplotlib.colors import LinearSegmentedColormap

# The UK Government Analysis Function's accessible palette.
NAVY, TEAL, PLUM, ORANGE, INK, LILAC = PALETTE = (
    "#12436d", "#28a197", "#801650", "#f46a25", "#3d3d3d", "#a285d1",
)  # fmt: skip
GREY, PALE, MIST = "#8b949e", "#cfe0ee", "#e6e9ed"
DASHES = ("-", "--", "-.", ":")
SEA = LinearSegmentedColormap.from_list("sea", ["#eef6f8", "#a5d8d3", TEAL, NAVY])
WARM = LinearSegmentedColormap.from_list("warm", ["#fdf3ea", "#fbc294", ORANGE, PLUM])
ZONES = {
    "suitable": (NAVY, "o"),
    "intermediate": (TEAL, "s"),
    "exclusion": (ORANGE, "v"),
    "unclassed": (GREY, "D"),
}
