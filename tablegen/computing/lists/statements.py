"""What a title, a remark or a heading says of the coordinates: in Chinese, English or Russian."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from tablegen.angles import DEGREE, MINUTE
from tablegen.computing.inputs import longitude, metres
from tablegen.computing.lists.units import ANGLE_UNITS, LENGTH_UNITS, folded, unit_in
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid, parse_ellipsoid
from tablegen.geodesy.reference_systems import system_of_code
from tablegen.geodesy.zones import FALSE_EASTING

__all__ = ["DATUM_NAMES", "Statement", "Topic", "is_subject", "statements_in"]

Topic = Literal[
    "ellipsoid",
    "meridian",
    "zone",
    "zone width",
    "usual zone width",
    "false easting",
    "angle unit",
    "length unit",
    "east first",
    "x is east",
    "projection",
    "altered angles",
]


class Statement(NamedTuple):
    topic: Topic
    value: Any
    """None if it is unknown here."""
    words: str
    """As written."""
    place: str = ""
    block: int = 0
    """How many points come before it; 0 also when none come after."""


Found = Iterator[tuple[Topic, Any]]

_IS = r"(?: ?\([^()]{0,12}\))?[\s:=,;\"]*(?:为|為|是|采用|is|of)?[\s:=,]*"
_NUMBER = r"(-?\d+(?:\.\d+)?)"
_SYSTEM = (
    r"(?:[坐座][标標]系[统統]?|大地基准|[椭橢]球[体體]?|(?<!vertical )(?<!height )\bdatum|ellipsoid"
    r"|spheroid|\b[cs]rs|coordinate system|система координат|эллипсоид)"
)
_PULKOVO = r"(?:pulkovo|пулково)\W*(?:19)?(?:42|95)|\b[сcs][кk][ -]*(?:42|95)"
_DATUMS = {
    "Krasovsky": r"北京\W?(?:19)?54|(?<!\d)(?:19)?54 ?年? ?(?:北京|[坐座][标標]|系)"
    r"|北京[坐座][标標]系|(?:beijing|peking|bjz?)\W*(?:19)?54|克拉索夫斯基|克氏"
    rf"|\bkras+(?:o[vw]|\b)|красовск|{_PULKOVO}",
    "IAG-75": r"西安\W?(?:19)?80|(?<!\d)(?:19)?80 ?年? ?(?:西安|[坐座][标標]|系|国家大地)"
    r"|西安[坐座][标標]系|(?:xi\W?an|\bxa)\W*(?:19)?80|\b(?:iag|iau|iugg)\W?(?:19)?7[56]"
    r"|1975 ?年?国际椭球",
    "CGCS2000": r"cgcs\W*(?:2000)?|(?<![\d:])2000 ?(?:国家|國家|大地|[坐座][标標]|系)"
    r"|(?:国家|大地|china(?: geodetic coordinate system)?) ?2000",
    "WGS84": r"wgs\W*(?:19)?84|(?<!\d)84 ?[坐座][标標]",
    "GRS80": r"\bgrs\W*(?:19)?80|\bnad\W?83|\betrs\W?89|\bitrf|\btwd\W?97",
    "Clarke 1866": r"clarke\W*1866|\bnad\W?27",
    "Hayford": r"hayford|海福特|international 1924|\bed\W?50\b",
    "Bessel": r"bessel|[白贝]塞尔|бессел",
    "6378136,298.25784": r"\b(?:пз|pz)\W?90",
    "6378136.5,298.2564151": r"\b(?:гск|gsk)\W?2011",
}
DATUM_NAMES = "|".join(_DATUMS.values())
_YEARS = {"54": "Krasovsky", "80": "IAG-75", "2000": "CGCS2000", "84": "WGS84"}
_NO_DATUM = r"gauss|高斯|гаусс|geographic|geodetic|经纬|平面|大地坐标$|lambert|lat"

_MERIDIAN = (
    r"(?:中央(?:子午[线線]|[经經][线線度])(?:[经經]度)?|(?<!prime )meridian|(?<!\d )(?<![a-z\d])cm"
    r"|(?<![a-z])(?:l|λ|lon ?)0|longitude of (?:natural )?origin"
    r"|осев\w+ меридиан\w*|\bом\b)(?: ?l0)?"
)
_ANGLE = (
    r"((?:[东東西][经經]|[ew])? ?-?\d{1,3}(?:[.,]\d+)?"
    r"(?: ?[°度](?: ?\d\d?(?:\.\d+)?(?: ?['′’分](?: ?[\d.]+ ?(?:′′|''|[\"”秒]))?|(?![\d.°度])))?"
    r"|(?:[: -]\d\d(?![\d°度])){1,2}(?:\.\d+)?)?(?: ?[ew](?![a-z]))?)(?!\d)"
)
_MERIDIAN_AFTER = rf"(?<![\d.]){_ANGLE}(?<=[°度′分ew]) ?为? ?{_MERIDIAN}"
_WIDTH = (
    r"(?<![\d.])(1\.5|[36三六]) ?[°度] ?分?[带帶](?![号號])"
    rf"|(?:分[带帶](?:方式)?|[带帶][宽寬]|zone width|ширина зоны){_IS}(1\.5|[36])(?!\d)[°度]?"
    r"|(?<![\d.])(1\.5|[36]|three|six)[ -]*(?:°|deg(?:ree)?s?)(?=[ -]*(?:gauss|gk|zon|belt|зон))"
    r"|(?<![\d.])([36]|тр[её]х|шести)[ -]*(?:х|ти)?[ -]*градусн"
)
_WIDTH_WORDS = {"三": 3, "three": 3, "трех": 3, "трёх": 3, "六": 6, "six": 6, "шести": 6}
_ZONE = (
    rf"(?:[带帶][号號]|投影[带帶]|(?<!time )\bzone(?: no\.?| number)?|\bзон[аые](?: no)?){_IS}"
    r"(\d{1,3})(?![\d°度]|\.\d)([ns]\b)?|(?<![\d.])(\d{1,3}) ?(?:[号度]?[带帶]|(?:-?а?я )?зона)"
)
_FALSE_EASTING = (
    r"(?:false easting|\+x 0|(?<![北x])(?<![北x][坐座][标標])加常数|[东東]向?伪?偏移量?|假东"
    r"|смещение на восток)"
)
_FIVE_HUNDRED_KM = r" ?500 ?(?:km|公里|千米|км|,?000)"
_OTHER_GRIDS = (
    r"(?<![a-z])utm|通用横轴|universal transverse|(?<!transverse )mercator|(?<!横轴)(?<!横)墨卡托"
    r"|albers|stereographic|state plane"
    r"|(?:独立|地方|城建|城市|施工|建筑|假定|相对)(?:平面)?[坐座][标標]|抵偿"
    r"|(?:local|assumed|site) (?:grid|coord|system)|\bмск\b|\b[сc][кk]\W?63"
    r"|(?:местн|условн)\w+ (?:сист|ск)|geocentric|\becef|空间直角|геоцентр"
)
# A grid is no plain Gauss–Krüger grid unless each of these has the value beside it.
_PLAIN_GRID = {
    r"scale factor|(?<![a-z])k ?0|\+k|(?:比例|尺度)(?:因子|系数)|масштабный коэффициент": 1,
    r"false northing|\+y 0|(?:北|x ?)(?:[坐座][标標]|向|方向)?(?:加常数|伪?偏移量?)": 0,
    r"latitude of (?:natural )?origin|\+lat 0|原点纬度|基准纬度": 0,
    r"投影面?(?:大地)?高[程度]?|投影面|projection height": 0,
}
_UNIT_FOLLOWS = (
    r"(?<!高程)(?<!面积)(?<!误差)(?<!距离)(?:[单單]位|格式)"
    r"|(?<!height )(?<!elevation )(?<!area )\bunits?\b"
    r"|\bformat\b|единиц\w*(?: измерения)?|ед\. ?изм\.?|формат|^in\b"
    r"|(?:coordinates?|angles?|values|figures|lengths|longitudes?|eastings?|northings?|\b[lxy])"
    r"(?: are| is)?(?: given)?(?: in\b| ?[(:])|(?:координаты|углы)(?: даны)?(?: в\b| ?[(,:])"
    r"|(?:[坐座][标標]|[经經][纬緯]度|角度)(?:成果)?表? ?(?:[(:]|均?以|均?为|采用)"
)
_NORTH_WORD = r"(?:latitude|\blat\b|(?<![经經])[纬緯]度|широт|northing|[北纵縱][坐座][标標])"
_EAST_WORD = r"(?:longitude|\blong?\b|\blng\b|[经經]度|долгот|easting|[东東横橫][坐座][标標])"
_ORDER = r"(?:order|format|columns|fields|顺序|格式|порядок|формат).*(?<![a-z])"
_MEANS = r"(?:[坐座][标標]|轴| axis)? ?(?:[=:(—-]|is|为|是|表示|指向?|points)? ?(?:the |на )?"
_SIMPLE: list[tuple[Topic, Any, str]] = [
    ("usual zone width", 6, _PULKOVO),
    ("projection", None, _OTHER_GRIDS),
    ("projection", "Lambert", r"lambert(?! [a-z])|lambert (?:con|proj|gr|zone)|兰[伯勃]特|ламберт"),
    ("projection", "Lambert", r"\blcc\b"),
    ("projection", "Gauss–Krüger", r"gauss|高斯|гаусс"),
    ("altered angles", None, r"gcj\W?02|\bbd\W?09|火星坐标|(?:百度|高德)(?:地图)?(?:坐标|经纬度)"),
    ("altered angles", None, r"(?:west|south)\w* (?:\w+ )?(?:is |are )?positive"),
    ("altered angles", None, r"positive (?:to the )?(?:west|south)"),
    ("east first", True, rf"{_EAST_WORD}.*{_NORTH_WORD}|\bp?enzd?\b|(?:[经經]度|[东東]|\by)在前"),
    ("east first", True, rf"{_ORDER}(?:y\W+x|e\W+n|l\W+b|east\W+north|[东東]\W*北)(?![a-z])"),
    ("east first", False, rf"{_NORTH_WORD}.*{_EAST_WORD}|\bp?nezd?\b|(?:[纬緯]度|北|\bx)在前"),
    ("east first", False, rf"{_ORDER}(?:x\W+y|n\W+e|b\W+l|north\W+east|北\W*[东東])(?![a-z])"),
    ("x is east", True, rf"(?<![a-zа-я])[xх]{_MEANS}(?:east|[东東横橫]|восток)"),
    ("x is east", True, rf"(?<![a-zа-я])[yу]{_MEANS}(?:north|[北纵縱](?!京)|север)"),
]
_SUBJECTS = rf"{_SYSTEM}|epsg|units?|[单單]位|projection|投影"
_ZONE_SUBJECTS = (
    rf"{_MERIDIAN}|central meridian|[带帶][号號]|投影[带帶]|分[带帶]|зона|false easting"
    r"|zone(?: no\.?| number| width)?"
)


def is_subject(heading: str, with_zones: bool) -> bool:
    """Whether the heading and a cell under it make a statement."""
    subjects = f"{_SUBJECTS}|{_ZONE_SUBJECTS}" if with_zones else _SUBJECTS
    return bool(re.fullmatch(subjects, re.sub(r" ?\(.*", "", folded(heading))))


def statements_in(words: str) -> list[Statement]:
    text = folded(words[:2000])
    found = [*_datums(text), *_codes(text), *_zones(text), *_eastings(text), *_units(text)]
    found += [(topic, value) for topic, value, pattern in _SIMPLE if re.search(pattern, text)]
    for name, plain in _PLAIN_GRID.items():
        if (stated := re.search(f"(?:{name}){_IS}{_NUMBER}", text)) and float(stated[1]) != plain:
            found.append(("projection", None))
    return [Statement(topic, value, words) for topic, value in found]


def _datums(text: str) -> Found:
    names = [name for name, pattern in _DATUMS.items() if re.search(pattern, text)]
    year = re.search(rf"(?:{_SYSTEM}{_IS}|^[xybl] ?\(?)(?:19)?(54|80|84|2000)(?![\d.-])", text)
    if year:
        names.append(_YEARS[year[1]])
    yield from (("ellipsoid", parse_ellipsoid(name)) for name in names)
    if axis := re.search(
        rf"(?:\ba|axis|半[轴径]a?|полуось|{_SYSTEM}.*?){_IS}(637\d{{4}}[.\d]*)(.*)", text
    ):
        yield "ellipsoid", _by_figures(axis[1], axis[2])
    elif not (names or "epsg" in text):
        named = re.search(rf"{_SYSTEM} ?[:=] ?,? ?([^\W\d][^,;:]*)(?:[,;]|$)", text)
        if named and not re.search(_NO_DATUM, named[1]):
            yield "ellipsoid", None


def _by_figures(a: str, rest: str) -> Ellipsoid | None:
    flattening = re.search(r"(?<![\d.])(29\d|300)(\.\d+)?", rest)
    try:
        if flattening:
            return parse_ellipsoid(f"{a},{flattening[0]}")
        return next((known for known in ELLIPSOIDS if known.a == metres(a)), None)
    except TablegenError:
        return None


def _codes(text: str) -> Found:
    for code in re.findall(r"(?:epsg|wkid|srid)[ :=]*(\d{4,5})", text):
        ellipsoid, zone, is_prefixed = system_of_code(int(code))
        yield "ellipsoid", ellipsoid
        if zone:
            yield "meridian", zone.meridian_arcsec
            yield "zone width", zone.width
            if not is_prefixed:
                yield "false easting", FALSE_EASTING
        elif not ellipsoid:
            yield "projection", None


def _zones(text: str) -> Found:
    """Each phrase is struck out once it is read, so that its figure joins no other."""
    for found in re.finditer(_WIDTH, text):
        width = "".join(found.groups(""))
        yield ("zone width", None if width == "1.5" else _WIDTH_WORDS.get(width) or int(width))
    text = re.sub(_WIDTH, "|", text)
    for number, hemisphere, before in re.findall(_ZONE, text):
        is_utm = hemisphere and not re.search("gauss|gk", text)
        yield ("projection", None) if is_utm else ("zone", int(number or before))
    text = re.sub(_ZONE, "|", text)
    angles = re.findall(_MERIDIAN + _IS + _ANGLE, text) or re.findall(_MERIDIAN_AFTER, text)
    for angle in angles:
        yield from (("meridian", reading) for reading in _meridians(angle.strip()))


def _meridians(angle: str) -> list[Fraction | None]:
    """118.30 has two readings, of which only an option can choose one; 118.5 has one."""
    try:
        readings: list[Fraction | None] = [longitude(angle)]
    except TablegenError:
        return [None]
    if re.fullmatch(r"-?\d+[.,](?!(5|250*|750*)$)[0-5]\d*", angle):
        try:
            packed = longitude(angle, packed=True)
        except TablegenError:
            return readings
        readings += [packed] * (packed % MINUTE == 0 and packed % DEGREE != 0)
    return readings


def _eastings(text: str) -> Found:
    if stated := re.search(
        rf"{_FALSE_EASTING}{_IS}(\d+(?:[ ,]\d{{3}})*(?:\.\d+)?) ?(km|公里|千米|км)?", text
    ):
        size = Fraction(re.sub("[ ,]", "", stated[1]))
        yield "false easting", size * (1000 if stated[2] or size == 500 else 1)
    elif re.search(
        rf"(?:[不未没][含加]|without|без){_FIVE_HUNDRED_KM}|自然(?:值|坐标)|natural (?:y|east)",
        text,
    ):
        yield "false easting", 0
    elif re.search(
        rf"(?:[含加+]|加上|加了|西移|includes?|including|plus|with){_FIVE_HUNDRED_KM}", text
    ):
        yield "false easting", FALSE_EASTING


def _units(text: str) -> Found:
    topics: tuple[Topic, Topic] = "angle unit", "length unit"
    # Dates are written dd.mm.yyyy, and times hh:mm:ss.
    text = re.sub(r"(?:y+\W)?(?:dd\Wmm|mm\Wdd)\Wy+|y+\Wmm\Wdd", "", text)
    phrases = [text[key.end() :].lstrip(" :=,(为是") for key in re.finditer(_UNIT_FOLLOWS, text)]
    bare = text.strip("#/%!;,()[] ")
    for topic, units in zip(topics, (ANGLE_UNITS, LENGTH_UNITS), strict=True):
        named = [
            next((unit for unit in units if re.match(unit.pattern, phrase)), None)
            for phrase in phrases
        ]
        if not any(named):
            alone = (unit for unit in units if len(bare) > 1 and re.fullmatch(unit.pattern, bare))
            named = [next(alone, unit_in(text, [unit for unit in units if unit.is_unmistakable]))]
        yield from ((topic, unit) for unit in named if unit)
