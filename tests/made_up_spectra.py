"""Files of directional spectra with known answers.

Each has two hours from 14 March 2020, with heights of 1 m and 2 m, and waves from the west. All of
the energy is at 0.1 Hz, in a band 0.05 Hz wide, and in one of four sectors of 90°.
"""

import numpy as np

HZ, SECTORS, HEIGHTS = (0.05, 0.1, 0.15), (0, 90, 180, 270), (1, 2)


def density(hs, sector=3):
    """In m²/Hz/degree, by frequency and by the direction that the waves come from."""
    table = np.zeros((len(HZ), len(SECTORS)))
    table[1, sector] = (hs / 4) ** 2 / 0.05 / 90
    return table


def rows(table, separator=" "):
    return [separator.join(f"{value:.6E}" for value in row) for row in table]


def swan(places=("-25.5 17.0",), where="LONLAT", directions=("NDIR", SECTORS), energy=False):
    """The second place, if there is one, has three times the height."""
    lines = ["SWAN   1", "$ A comment", "TIME", "1", where, str(len(places)), *places, "AFREQ", "3", *map(str, HZ)]  # fmt: skip
    lines += [directions[0], "4", *map(str, directions[1]), "QUANT", "1"]
    lines += [*(("EnDens", "J/m2/Hz/degr") if energy else ("VaDens", "m2/Hz/degr")), "-99"]
    for hour, hs in enumerate(HEIGHTS):
        lines.append(f"20200314.0{hour}0000")
        for times in (1, 3)[: len(places)]:
            lines += ["FACTOR", str(1025 * 9.81 if energy else 1), *rows(density(times * hs))]
    return "\n".join(lines) + "\n"


def ww3():
    """Densities are per radian, by the direction that the waves go to, with frequency running first."""
    lines = [
        "'WAVEWATCH III SPECTRA'      3     4     1 'points'",
        *rows([HZ, np.radians(SECTORS)]),
    ]
    for hour, hs in enumerate(HEIGHTS):
        lines += [f"20200314 0{hour}0000", "'P1        '  17.00-125.50     472.7   2.20 143.8   0.03 285.6"]  # fmt: skip
        lines += rows(np.degrees(density(hs, sector=1)).T)
    return "\n".join(lines) + "\n"


def octopus():
    """Each cell holds its variance, in a row for each direction."""
    lines = [
        "Forecast",
        "nfreqs,3",
        "ndir,4",
        "nrecs,2",
        "Latitude,17.0",
        "Longitude,-25.5",
        "Depth,90",
    ]
    for hour, hs in enumerate(HEIGHTS):
        lines += ["", "CCYYMM,DDHHmm,LPoint,WD,WS", f"202003,'140{hour}00,P,0,0", "freq,0.05,0.1,0.15,anspec"]  # fmt: skip
        lines += rows(np.column_stack([SECTORS, density(hs).T * 0.05 * 90, np.zeros(4)]), ",")
        lines += ["fSpec,0,0,0,", "den,0,0,0,"]
    return "\n".join(lines) + "\n"


def triaxys(hour):
    """Its frequencies start at zero, and its directions end with 360°."""
    lines = ["TRIAXYS BUOY DATA REPORT", "VERSION = 1", "TYPE = DIRECTIONAL SPECTRUM"]
    lines += [f"DATE = 2020-03-14 0{hour}:00(UTC)", "NUMBER OF FREQUENCIES = 5", "INITIAL FREQUENCY (Hz) = 0"]  # fmt: skip
    lines += ["FREQUENCY SPACING (Hz) = 0.05", "DIRECTION SPACING (DEG) = 90", "ROWS = FREQUENCIES"]
    return "\n".join([*lines, *rows(np.pad(density(HEIGHTS[hour]), [(1, 1), (0, 1)]))]) + "\n"


def obscape(hour):
    lines = ["# Latitude [deg] = 17.0", "# Longitude [deg] = -25.5", f"# Timestamp = {1584144000 + 3600 * hour}"]  # fmt: skip
    lines += ["# Columns [deg] = 0,90,... 270", "# Rows [Hz] = 0.05,0.1,0.15"]
    return "\n".join([*lines, *rows(np.degrees(density(HEIGHTS[hour])), ",")]) + "\n"


def datawell(hour):
    """Twelve values, of which the fourth is the peak's density; then each band's share of that."""
    hs = HEIGHTS[hour]
    head = [1, 100 * hs, 10, (hs / 4) ** 2 / 0.05, 25, 19, 7, 0, 0, 0, 200, 60]
    return "".join([*(f"{x}\n" for x in head), *(f"{f},{int(f == 0.1)},270,20,0,2\n" for f in HZ)])


# By the format's name in the manual: its files.
FILES = {
    "SWAN spectra": {"a.sp2": swan()},
    "WAVEWATCH III spectra": {"a.spec": ww3()},
    "Octopus spectra": {"a.oct": octopus()},
    "TRIAXYS spectra": {f"{hour}.DIRSPEC": triaxys(hour) for hour in (0, 1)},
    "Obscape spectra": {f"{hour}.csv": obscape(hour) for hour in (0, 1)},
    "Datawell spectra": {f"a}}2020-03-14T0{hour}h00Z.spt": datawell(hour) for hour in (0, 1)},
}
