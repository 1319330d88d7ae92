"""The words of US addresses, and the ways in which they are shortened."""


def _table(text: str) -> dict[str, str]:
    """`Avenue AV AVE, ...` as a look-up from each form, in capitals, to the first."""
    rows = [row.split() for row in text.split(",")]
    return {form.upper(): row[0] for row in rows for form in row}


STREET_TYPES = _table(
    """Alley ALY, Annex ANX, Avenue AV AVE AVEN AVN, Bend BND, Boulevard BL BLV BLVD BOUL, Bridge BRG, Bypass BYP,
    Causeway CSWY, Circle CIR CIRC CRCL, Commons CMNS, Connector CONN, Court CT CRT, Cove CV, Crescent CRES,
    Crossing XING, Drive DR DRV, Expressway EXPY EXPWY, Extension EXT EXTN, Freeway FWY FRWY, Glen GLN, Grade GRD,
    Heights HTS, Highway HWY HY HIWAY, Hill HL, Hollow HOLW, Landing LNDG, Lane LN, Loop LP, Mall, Manor MNR, Park,
    Parkway PKWY PKY PY, Pass, Path, Pike, Place PL, Plaza PLZ PZ, Point PT, Ramp, Ridge RDG, Road RD, Row, Run,
    Square SQ, Stairway STWY, Street ST STR, Terrace TER TERR, Trace TRCE, Trail TRL, Tunnel TUNL, Turnpike TPKE TPK,
    Walk, Way WY"""
)
# Agencies use each of these for more than one type, so they match any type that they could be short for.
LOOSE_TYPES = frozenset({"TR", "CR", "PK", "AL", "LA", "CI", "TE"})
# Unlike Hill or Park, these hardly ever end the name proper.
PLAIN_TYPES = frozenset({"STREET", "AVENUE", "ROAD", "DRIVE", "BOULEVARD", "LANE", "COURT", "WAY", "PLACE", "PARKWAY"})

COMPASS = _table(
    """North N NO NOR NTH, South S SO SOU STH, East E, West W,
    Northeast NE, Northwest NW, Southeast SE, Southwest SW"""
)
BOUND = _table("Northbound NB, Southbound SB, Eastbound EB, Westbound WB")
NAME_WORDS = _table(
    """Beach BCH, Branch BR, Brook BRK, Business BUS, Canyon CYN, Captain CAPT, Center CTR CNTR CENTRE, County CNTY,
    Creek CRK, Estates ESTS, Falls FLS, Fort FT, Gardens GDNS, Governor GOV, Green GRN, Grove GRV, Harbor HBR,
    Hills HLS, Hospital HOSP, Island ISL, Junction JCT, Junior JR, Lake LK, Meadows MDWS, Monsignor MSGR,
    Mountain MTN, Mount MT, National NATL, Reverend REV, River RIV, Route RT RTE, Sergeant SGT, Springs SPGS,
    Spring SPG, Station STA, Summit SMT, Township TWP, University UNIV, Valley VLY, View VW, Village VLG,
    Vista VIS"""
)
INITIALS = {"MLK": "MARTIN LUTHER KING", "JFK": "JOHN F KENNEDY", "FDR": "FRANKLIN D ROOSEVELT"}
SUBADDRESSES = _table(
    """Apartment APT, Building BLDG, Floor FL FLR, Lot, Room RM, Space SP SPC, Suite STE, Trailer TRLR, Unit"""
)
POSITIONS = _table("Basement BSMT, Downstairs, Front FRNT, Lobby LBBY, Penthouse, Rear, Upstairs")

STATES = {
    row.split(maxsplit=1)[0]: row.split(maxsplit=1)[1]
    for row in """AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut,
    DE Delaware, DC D.C., FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas,
    KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi,
    MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
    NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island,
    SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington,
    WV West Virginia, WI Wisconsin, WY Wyoming""".split(",")  # noqa: SIM905
}

_SMALL_ORDINALS = """FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH ELEVENTH TWELFTH THIRTEENTH
    FOURTEENTH FIFTEENTH SIXTEENTH SEVENTEENTH EIGHTEENTH NINETEENTH"""
_TENS = "TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY"
TENS = {word: 10 * place for place, word in enumerate(_TENS.split(), 2)}
ORDINALS = {word: place for place, word in enumerate(_SMALL_ORDINALS.split(), 1)} | {
    word[:-1] + "IETH": value for word, value in TENS.items()
}


def ordinal(number: int) -> str:
    """`23` is "23rd"."""
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
