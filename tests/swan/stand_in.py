"""Writes the files that SWAN would, or those of the failure that STAND_IN_FAULT names.

Its waves keep 0.9 of their height, and carry 4 kW/m shoreward and 3 along for each m² of Hs².
Over an area, they have half the height that they have in the run without a seabed.
"""

import os
import sys
import time


def save(name, text, mode="w"):
    with open(name, mode) as file:  # noqa: PTH123  (pathlib would double the time to start)
        file.write(text)


def words(name):
    with open(name) as file:  # noqa: PTH123
        return [line.split() for line in file]


fault = os.environ.get("STAND_IN_FAULT")
commands = {line[0]: line for line in words("INPUT")}
save(os.environ["STAND_IN_LOG"], repr(commands) + "\n", "a")
save("norm_end", "")
if fault == "hangs":
    save(os.environ["STAND_IN_LOG"] + ".pid", f"{os.getpid()}\n", "a")
    time.sleep(60)
if fault in ("terminating", "error", "errfile"):
    said = {"terminating": " ** Terminating error: no file", "error": " ** Error : Illegal keyword"}
    save("PRINT", said.get(fault, ""))
    save("Errfile", "something")
    sys.exit()
if fault in ("silent", "crashes"):
    sys.exit(3 if fault == "crashes" else 0)
last = "81.00" if fault == "unconverged" else "100.00"
log = f" ** Warning : Limiter is de-activated\n accuracy OK in 99.90 %\n accuracy OK in {last} %\n"
save("PRINT", "" if fault == "no accuracy" else log)
if "TWODIMENSIONAL" in commands["MODE"]:
    depths, wide = [depth for (depth,) in words("bottom.txt")], int(commands["INPGRID"][6]) + 1
    inner = [d for n, d in enumerate(depths[wide:-wide]) if 0 < n % wide < wide - 1]
    hs = 0 if fault == "no waves" else 1 if "FRICTION" in commands else 2
    rows = (f"{d} {hs} 9 10\n" if float(d) > 0 else "-99 -9 -9 -999\n" for d in inner)
    save("out.tab", "% SWAN version:41.01\n" + "".join(rows))
    sys.exit()
hs = 0 if fault == "no waves" else float(commands["BOUNDSPEC"][5])
te, intervals = 0.903 * float(commands["BOUNDSPEC"][6]), int(commands["CURVE"][4])
table = "%\n%\n% Run:1 Table:line SWAN version:41.01\n%\n% Xp Depth Hsig\n% [m] [m] [m]\n%\n"
for n, (depth,) in enumerate(words("bottom.txt")[: intervals + (fault != "cut short")]):
    row = f"{n}. {depth} {0.9 * hs} {te} 0. {4000 * hs**2} {3000 * hs**2} 0.\n"
    spoilt = {"dry": "0. -99. -9. -9. -999. 0. 0. -9.\n", "stars": row.replace(depth, "*****")}
    table += spoilt.get(fault, row)
save("out.tab", table)
