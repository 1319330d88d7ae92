"""What agencies call their fields: NG9-1-1 first, then Esri's, the Census Bureau's, OpenStreetMap's and others.

Letter case and punctuation do not count. A shapefile cuts names to ten characters, so some appear cut as well.
"""

import re
from collections import Counter
from collections.abc import Container
from itertools import permutations, product

from toneout.center.tables import heading_key
from toneout.geo.locate.vocabulary import COMPASS, LOOSE_TYPES, STREET_TYPES
from toneout.geo.read.layer import Layer, join

_SIDES = {"left": ("L", "Left", "Lft"), "right": ("R", "Right", "Rgt")}
_ENDS = {"from": ("From", "Fr", "F", "Beg", "Start", "Low", "Lo", "Min"), "to": ("To", "T", "End", "High", "Hi", "Max")}
_NUMBER_WORDS = ("Add", "Addr", "Address", "Adr", "Ad", "Num", "HN", "Range")


def _range_names(side: str, end: str) -> str:
    """A side, an end and a word for address, in any order: `L_F_ADD`, `FromAddr_L`, `LEFT_LOW`."""
    parts = [*product(_SIDES[side], _ENDS[end], _NUMBER_WORDS), *product(_SIDES[side], _ENDS[end])]
    names = ("".join(order) for words in parts for order in permutations(words))
    return " ".join(name for name in names if len(name) > 2)


_NAME_PARTS = {
    "pre_modifier": "St_PreMod",
    "pre_direction": "St_PreDir LSt_PreDir PreDir Pre_Direction Dir_Prefix Prefix_Dir St_Prefix Prefix FeDirP PRD PD",
    "pre_type": "St_PreTyp PreType PreTyp PT",
    "pre_separator": "St_PreSep",
    "base_name": (
        "St_Name LSt_Name Base_Name FeName SN Street Street_Name Street_Nam Str_Name Rd_Name Road_Name Name St_Nam "
        "Str_Nam Rd_Nam Road_Nam St_Nm Street_Nm Rd_Nm Road_Nm SName Road"
    ),
    "street_type": (
        "St_PosTyp LSt_Typ LSt_Type St_Type St_Typ Street_Type Street_Typ Str_Type Post_Type Suf_Type St_Suffix "
        "Street_Suffix FeType STS Suffix"
    ),
    "post_direction": "St_PosDir LSt_PosDir Post_Dir Suf_Dir Dir_Suffix Suffix_Dir FeDirS POD SD",
    "post_modifier": "St_PosMod",
}
_WHOLE_NAME = (
    "Full_Street_Name Full_St_Nm Full_Street Full_Stree St_Full_Name St_Full FullName PrimaryName PrimaryNam "
    "Complete_Street_Name addr:street Full_Road_Name Full_Rd_Name Road_Full_Name Street_Full_Name Street_Full Rd_Full "
    "Complete_Name Whole_Name St_Label Street_Label Rd_Label Road_Label"
)
_ALIASES = "Alias Aliases Alias1 Alias2 Alias3 Alias4 Alias5 Alias_Name St_Alias Alt_Name Alt_Name1 Alt_Name2"
_TOWN = "Town Town_Name City Municipality Inc_Muni A3 Post_Comm MSAGComm Community addr:city"
POSITION = {"lat": "", "lon": ""}  # a table's coordinates, which center.coordinates knows the names of
STREETS = {
    "name": f"{_WHOLE_NAME} Label",
    **_NAME_PARTS,
    "aliases": f"{_ALIASES} Ref Route Route_Name Rt_Name Hwy_Name Route_Number Route_Num Hwy_Num",
    "left_from": f"FromAddr_L LF_FAdd {_range_names('left', 'from')}",
    "left_to": f"ToAddr_L LF_ToAdd {_range_names('left', 'to')}",
    "right_from": f"FromAddr_R RT_FAdd {_range_names('right', 'from')}",
    "right_to": f"ToAddr_R RT_ToAdd {_range_names('right', 'to')}",
    "town": f"IncMuni_L A3_L PostComm_L MSAGComm_L City_L L_City Left_City MunLeft Town_L LTown {_TOWN}",
    "oneway": "OneWay One_Way_Dir One_Way_Code One_Way_Ind Traf_Dir Traffic_Dir Dir_Travel Travel_Dir",
    "speed": "SpeedLimit Speed_Lim Speed MaxSpeed Posted_Speed Spd_Limit Spd_Lim Speed_Limi Speed_MPH Posted_Spe MPH",
    "road_class": "RoadClass MTFCC Highway ClassCode Func_Class FClass Rd_Class Road_Type Class",
    "layer": "Layer",
    "bridge": "Bridge Tunnel",
    "from_node": "F_Node_CNN From_Node F_Node From_Node_ID TNIDF",
    "to_node": "T_Node_CNN To_Node T_Node To_Node_ID TNIDT",
    "from_level": "F_ZLev From_Level F_Level From_Elev F_Elev From_ZLev From_Z",
    "to_level": "T_ZLev To_Level T_Level To_Elev T_Elev To_ZLev To_Z",
}
_ADDRESS = "Address Full_Address Full_Addr Full_Addre PrimaryAddress Site_Address Site_Addr Street_Address Addr"
ADDRESSES = {
    "name": _WHOLE_NAME,
    **_NAME_PARTS,
    "street_type": f"{_NAME_PARTS['street_type']} ST Type",
    "number": (
        "Add_Number House_Number House_Numb Address_Number Addr_Num Add_Num House_Num House_No Street_Number St_Num "
        "Number addr:housenumber AddNum_Cmp Address_Num Address_No Address_Nu Addr_Number Addr_No Street_Num Street_No "
        "Str_Num St_No St_Number Hse_Num Hse_No House_Nbr Addr_Nbr Site_Num"
    ),
    "number_suffix": "AddNum_Suf House_NumberSuffix Address_Number_Suffix Number_Suffix Addr_Num_Suf Num_Suffix",
    "address": _ADDRESS,
    "aliases": _ALIASES,
    "town": _TOWN,
    "landmark": "LandmkName Landmark Site Place_Name",
    **POSITION,
}
HYDRANTS = {"label": "Hydrant_ID Hydrant Hyd_ID Hydrant_No FacilityID FeatureID Asset_ID Label ID Ref Name", **POSITION}
PLACES = {
    "name": "Name Place_Name Facility_Name Site_Name LandmkName Place Label",
    "address": _ADDRESS,
    "kind": "Kind Amenity Place_Type Category Type",
    **POSITION,
}
MILEPOSTS = {
    "number": "Milepost Mile_Marker MileM_Value MileMValue DistMarker Mile MP Measure Number",
    "road": "Road Route Route_Name MileM_Rte Highway Ref Street Name",
    **POSITION,
}
ZONES = {
    "id": "ID Zone Zone_ID Zone_Name Beat Box First_Due District ESZ ESN DsplayName Name",
    "area": "Area Community City Town",
    "run_map": "Run_Map Map_Page Map_Grid Grid",
    "supplemental_map": "Supplemental_Map Supplement",
    "control": "Control",
    "tactical": "Tactical",
    "aid_to": "Aid_To",
    "station_order": "Station_Order Station_Or Stations",
}
# Under an unknown heading, a part of a name is known by a piece of the heading and by what the field holds.
_BY_CONTENT = {
    "pre_direction": ("pre|pfx|^(st|str|street|rd|road)?dir$", COMPASS.keys()),
    "street_type": ("^(?!.*pre).*(typ|suf|sfx)", STREET_TYPES.keys() | LOOSE_TYPES),
    "post_direction": ("pos|suf|sfx|quad", COMPASS.keys()),
}


def street_names(layer: Layer) -> list[str]:
    """From the whole name where a row has one, else from its parts."""
    whole = layer.get("name")
    if "name" in layer.mapped:
        return whole
    parts = {part: layer.get(part) for part in _NAME_PARTS}
    for part, (named, words) in _BY_CONTENT.items():
        if part not in layer.mapped and not _mostly(parts[part], words):
            fitting = (layer.column(name) for name in layer.columns if re.search(named, heading_key(name)))
            parts[part] = next((column for column in fitting if _mostly(column, words)), parts[part])
    if parts["street_type"] == parts["post_direction"]:  # `Suffix` is the one in some files, and the other in others
        parts["street_type"] = [""] * len(layer)
    # Some files keep the whole name where others keep the base, and have the parts beside it too.
    base = [f" {name.casefold()} " for name in parts["base_name"]]
    for part, written in (("pre_direction", _opens), ("street_type", _closes), ("post_direction", _closes)):
        repeated = [written(name, word.casefold()) for name, word in zip(base, parts[part], strict=True) if word]
        if sum(repeated) > 0.8 * len(repeated):
            parts[part] = [""] * len(layer)
    joined = join(parts.values())
    if any(part in layer.mapped for part in _NAME_PARTS):
        return joined
    return [name or built for name, built in zip(whole, joined, strict=True)]


def _mostly(column: list[str], words: Container[str]) -> bool:
    counts = Counter(filter(None, column))
    return sum(count for word, count in counts.items() if word.upper().rstrip(".") in words) > 0.7 * counts.total()


def _opens(name: str, word: str) -> bool:
    return name.startswith(f" {word} ")


def _closes(name: str, word: str) -> bool:
    return f" {word} " in name[1:]


def street_aliases(layer: Layer) -> list[tuple[str, ...]]:
    columns = layer.each("aliases")
    if not columns:
        return [()] * len(layer)
    rows = list(zip(*columns, strict=True))
    known = {row: aliases_in(*row) for row in set(rows)}
    return [known[row] for row in rows]


def aliases_in(*cells: str) -> tuple[str, ...]:
    """Several may share a cell, between semicolons. Time stamps stray into alias fields, and are left out."""
    names = (name.strip() for cell in cells for name in cell.split(";"))
    return tuple(
        dict.fromkeys(f"Route {name}" if name.isdigit() else name for name in names if name and ":" not in name)
    )
