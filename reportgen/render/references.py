"""The works that reports cite."""

import re
from dataclasses import dataclass

from reportgen.words.formats import listed

_DOI = re.compile(r"[,.]? ?\bdoi:(\S+)$")


@dataclass(frozen=True)
class Work:
    """One publication. Authors are "Family, Initials". `published_in` may end in "doi:..."."""

    authors: tuple[str, ...]
    year: int
    title: str
    published_in: str

    @property
    def names(self) -> str:
        """The authors as a citation names them."""
        family = [author.split(",")[0] for author in self.authors]
        return f"{family[0]} et al." if len(family) > 2 else listed(family)

    @property
    def doi(self) -> str | None:
        """Its DOI, if it has one."""
        found = _DOI.search(self.published_in)
        return found[1] if found else None

    @property
    def journal(self) -> str:
        """Where it was published, without the DOI."""
        return _DOI.sub("", self.published_in)


WORKS = {
    "india": Work(
        ("Amrutha, M. M.", "Sanil Kumar, V."),
        2020,
        "Changes in wave energy in the shelf seas of India during the last 40 years based on "
        "ERA5 reanalysis data",
        "Energies 13, 115",
    ),
    "contours": Work(
        ("Haselsteiner, A. F.", "Sander, A.", "Ohlendorf, J.-H.", "Thoben, K.-D."),
        2020,
        "Global hierarchical models for wind and wave contours: physical interpretations of the "
        "dependence functions",
        "39th International Conference on Ocean, Offshore and Arctic Engineering",
    ),
    "rays": Work(
        ("O'Reilly, W. C.", "Guza, R. T."),
        1991,
        "Comparison of spectral refraction and refraction-diffraction wave models",
        "Journal of Waterway, Port, Coastal, and Ocean Engineering 117(3), 199–215",
    ),
    "swan": Work(
        ("Booij, N.", "Ris, R. C.", "Holthuijsen, L. H."),
        1999,
        "A third-generation wave model for coastal regions: 1. Model description and validation",
        "Journal of Geophysical Research 104(C4), 7649–7666",
    ),
    "gshhg": Work(
        ("Wessel, P.", "Smith, W. H. F."),
        1996,
        "A global, self-consistent, hierarchical, high-resolution shoreline database",
        "Journal of Geophysical Research 101(B4), 8741–8743",
    ),
    "leeward": Work(
        ("Monteiro, W. M. L.", "Sarmento, A. J. N. A."),
        2025,
        "Preliminary study on wave energy plants for the Leeward Islands of Cabo Verde",
        "iRASD Journal of Energy & Environment 6(1), 59–81",
    ),
    "capeverde": Work(
        ("Monteiro, W.", "Sarmento, A.", "Fernandes, A.", "Fernandes, J."),
        2016,
        "Statistical analysis of wave energy resources available for conversion at natural caves "
        "of Cape-Verde Islands",
        "doi:10.5194/os-2015-108",
    ),
    "malaysia": Work(
        ("Muzathik, A. M.", "Wan Nik, W. B.", "Ibrahim, M. Z.", "Samo, K. B."),
        2010,
        "Wave energy potential of Peninsular Malaysia",
        "ARPN Journal of Engineering and Applied Sciences 5(7)",
    ),
    "sandia": Work(
        (
            "Neary, V. S.",
            "Previsic, M.",
            "Jepsen, R. A.",
            "Lawson, M. J.",
            "Yu, Y.-H.",
            "Copping, A. E.",
            "Fontaine, A. A.",
            "Hallett, K. C.",
            "Murray, D. K.",
        ),
        2014,
        "Methodology for design and economic analysis of marine energy conversion (MEC) "
        "technologies",
        "Sandia National Laboratories, report SAND2014-9040",
    ),
    "canary": Work(
        ("Perera, J.", "Arencibia, G.", "García, F.", "Melón, E."),
        2010,
        "Evaluation of the energetic potential of swell for the Canary Isles",
        "Journal of Maritime Research",
    ),
}
