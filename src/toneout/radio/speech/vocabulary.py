"""The shorthand of dispatchers. What has two common meanings is left out: letters are safer than the wrong word."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _table(text: str) -> dict[str, str]:
    """From `short/other=written out, ...`."""
    entries = (entry.strip().split("=") for entry in text.split(","))
    return {short: written for shorts, written in entries for short in shorts.split("/")}


def letters(word: str, if_short: bool = False) -> str:
    """Spelled out. A voice takes a lone A for the article."""
    if if_short and len(word) > 2 and not word.isupper():
        return word
    return " ".join("eigh" if letter == "A" else letter for letter in word.upper())


# Written out only after a name, since Ct is also a scan and Dr a doctor.
STREET_TYPES = _table("""
    st=Street, dr=Drive, ct=Court, pl=Place, ln=Lane, cir=Circle, ter/terr=Terrace, sq=Square, trl=Trail, aly=Alley,
    av=Avenue, wy=Way, cv=Cove, plz=Plaza, cres=Crescent, bl=Boulevard""")
STREET_WORDS = _words("""
    street drive court place lane circle terrace square trail alley avenue way cove plaza crescent boulevard road
    parkway highway freeway expressway turnpike ave blvd rd pkwy hwy""")
SHORTHAND = _table("""
    ave=Avenue, blvd=Boulevard, rd=Road, pkwy/pky=Parkway, hwy=Highway, fwy=Freeway, expy/expwy=Expressway,
    tpke=Turnpike, rte=Route, hts=Heights, cyn=Canyon, crk=Creek, jct=Junction, xing=crossing, mt=Mount, mtn=Mountain,
    ctr=Center, apt=apartment, apts=apartments, bldg=building, ste=suite, rm=room, flr=floor, spc=space, blk=block,
    bsmt=basement, trlr=trailer, dept=department, hosp=hospital, elem=elementary, univ=university, sta/stn=station,
    nb=northbound, sb=southbound, eb=eastbound, wb=westbound, ne=northeast, nw=northwest, se=southeast, sw=southwest,
    jno=just north of, jso=just south of, jeo=just east of, jwo=just west of, ifo=in front of,
    pt=patient, pts=patients, poss=possible, unk/unkn=unknown, approx=approximately, uncon/unconc=unconscious,
    unresp=unresponsive, veh=vehicle, vehs=vehicles, ped=pedestrian, inj=injury, injs=injuries, hx=history,
    fx=fracture, sz=seizure, abd=abdominal, neg=negative, subj=subject, susp=suspect, juv=juvenile, amb=ambulance,
    enrt/enr=en route, req=request, evac=evacuation, btwn/btw=between, thru=through, vs=versus, etc=et cetera,
    mr=Mister, mrs=Missus, jr=Junior, capt=Captain, sgt=Sergeant, batt=Battalion, eng=Engine, ppl=people,
    hazmat=haz-mat, medevac=med-evac, tac=tack, lbs=pounds, mph=miles per hour, sqft=square feet,
    hrs=hours, mins=minutes, secs=seconds, yrs=years, wks=weeks, yds=yards, gpm=gallons per minute""")
SLASHED = {"w/o": "without", "c/o": "complaining of", "s/p": "status post", "n/v": "nausea and vomiting"}
SLASHED |= {"o/s": "on scene", "b/c": "because", "and/or": "and or", "w/": "with", "t/c": "TC", "r/p": "RP"}
SLASHED |= {f"{way[0]}/b": f"{way}bound" for way in ("north", "south", "east", "west")}
UNITS_OF_MEASURE = {  # after a number: one, and several
    short: tuple(forms.split("|"))
    for short, forms in _table("""
        ft=foot|feet, mi=mile|miles, yd=yard|yards, lb/lbs=pound|pounds, gal=gallon|gallons, ac=acre|acres,
        min/mins=minute|minutes, hr/hrs=hour|hours, sec=second|seconds, wk/wks=week|weeks, yr/yrs=year|years,
        mg=milligram|milligrams, kg=kilogram|kilograms, kv=kilovolt|kilovolts, mph=mile per hour|miles per hour
        """).items()
}
MEASURES = sorted(
    _words("""
    foot feet mile miles yard yards meter meters pound pounds gallon gallons acre acres minute minutes hour hours
    second seconds day days week weeks month months year years milligram milligrams kilogram kilograms kilovolts volts
    percent degrees dollars square block people patient patients victims cars vehicles story stories""")
)
DIRECTIONS = {"N": "North", "S": "South", "E": "East", "W": "West"}
CALL_WORDS = _words(
    "engine medic truck ladder tower battalion brush squad rescue ambulance tender tanker quint station"
)
ROADS = _words("interstate highway route exit freeway us marker milepost")
LABELS = sorted(_words("apartment suite room unit space building lot gate door trailer floor bed cabin slip pier"))
SAINTS = _words("""
    andrew andrews ann anne anthony augustine bernard catherine charles clair elmo francis george germain helena helens
    james john johns joseph josephs jude lawrence louis luke lukes mark marks mary marys michael patrick paul pauls
    peter peters rose thomas vincent""")
LEAD_INS = _words("a an and at by for from in near of off on or per see the to with between behind call called cross")

# Said letter by letter in any case.
INITIALS = _words("""
    als bls dnr cpr ems emt aed mva mvc mci cva copd chf chp etoh eta gsw icu iv ekg ecg rp pd od aloc loc tia ics
    suv rv atv utv ev lz hoa cdf usfs ucsf ucsd ucla usps ymca dui dka uti""")
# Short words that stay words when a dispatcher types in capitals.
SHORT_WORDS = LEAD_INS | _words("""
    ago aid air all any are arm as ash ask ate bad bag bar bay be bed bee big bit box boy bus but can car cat cut dad
    day del did die do dog dry due ear eat el elm end eye far fat fed few fir fly fog fox gas get go got gun had has
    he her him hip his hit hot how ice if ill is it its ivy jaw job key kid la las law led lee leg let lid lie lip lit
    los lot low man map may me men met mid mom mud my new no nor not now oak odd oil old one our out own pet pin pit
    put ran red rib rig rio rod row run san sat saw say sea set she sir sit six ski sky so son spa sun tag tan ten tip
    toe too top tow try tub two up use van via was way we wet who why won yes yet you zoo""")
