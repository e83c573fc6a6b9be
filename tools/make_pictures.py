"""Renew the pictures of the README, the first tutorial and the guide to choosing a spot.

They are cut from real reports, built from the site files that those pages print. This needs
Poppler's `pdftoppm`, and takes about two minutes.
"""

import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from weasyprint import HTML

import reportgen

DOCS = Path(__file__).resolve().parent.parent / "docs"
MARGIN = 14


def run(folder: Path, *words: str) -> None:
    subprocess.run([sys.executable, "-m", "reportgen", *words], cwd=folder, check=True)


def first_block(page: str, language: str) -> str:
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)[0]


def page_of(pdf: bytes, number: int, dpi: int) -> Image.Image:
    command = ["pdftoppm", "-png", "-singlefile", "-r", str(dpi), "-f", str(number), "-"]
    png = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
    return Image.open(io.BytesIO(png)).convert("RGB")


def trimmed(picture: Image.Image) -> Image.Image:
    return ImageOps.expand(picture.crop(ImageChops.invert(picture).getbbox()), MARGIN, "white")


def save(picture: Image.Image, name: str) -> None:
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(DOCS / name, optimize=True)


def readme(folder: Path) -> None:
    site = "sites/made-up-island.yml"
    run(folder, "build", site)
    run(folder, "screen", site, "--box", "-0.4,66.8,0.45,67.3", "-o", "_output/atlas")
    brief = (folder / "_output/made-up-island/windward/brief.pdf").read_bytes()
    atlas = (folder / "_output/atlas/report.pdf").read_bytes()
    pages = [page_of(pdf, number, 64) for pdf, number in ((brief, 1), (brief, 2), (atlas, 2))]
    width, height = pages[0].width + MARGIN, pages[0].height + MARGIN
    row = Image.new("RGB", (3 * width + MARGIN, height + MARGIN), "#dde2e6")
    for place, page in enumerate(pages):
        row.paste(page, (MARGIN + place * width, MARGIN))
    save(row, "report.png")


def tutorial(folder: Path) -> None:
    site = folder / "sites/west-cape.yml"
    site.write_text(first_block("tutorials/getting-started.md", "yaml"), encoding="utf-8")
    run(folder, "build", str(site))
    page = page_of((folder / "_output/west-cape/brief.pdf").read_bytes(), 1, 96)
    without_number = page.crop((0, 0, page.width, round(0.94 * page.height)))
    save(trimmed(without_number), "tutorials/page-one.png")
    results = reportgen.assess(reportgen.load_site(site))
    for id, name in (("at_plant.rays", "rays"), ("summary.costs", "costs")):
        png = io.BytesIO()
        reportgen.figure(results, id).savefig(png, dpi=100)
        save(trimmed(Image.open(png).convert("RGB")), f"tutorials/{name}.png")


def choosing_a_spot(folder: Path) -> None:
    page = "guides/choosing-a-spot.md"
    for name, language in (("sites/island.yml", "yaml"), ("reserve.geojson", "json")):
        (folder / name).write_text(first_block(page, language), encoding="utf-8")
    text = (DOCS / page).read_text(encoding="utf-8")
    run(folder, *re.findall(r"(?m)^reportgen (screen .*)", text)[0].split())
    pdf = HTML(string='<img src="atlas-power.svg" width=600>', base_url=folder / "_screen/figures")
    save(trimmed(page_of(pdf.write_pdf(), 1, 96)), "guides/coast.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        run(Path(temporary), "init", ".")
        for make in (readme, tutorial, choosing_a_spot):
            make(Path(temporary))
