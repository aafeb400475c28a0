"""The words in cells and headings that describe stock, and those that name parts."""

import re

from mocut.io.vocabulary import any_of

SUBSTANCES = any_of(
    """steel stainless ss inox galv galvani[sz]ed alu aluminium aluminum brass copper bronze titanium iron pvc upvc cpvc
    hdpe pe pp ppr pex abs grp frp acrylic nylon bopp pet ldpe kraft testliner fluting duplex newsprint oak pine spruce
    fir larch cedar beech birch maple walnut cherry ash poplar mahogany teak iroko sapele meranti accoya hemlock redwood
    whitewood softwood hardwood douglas spf syp df lvl lsl psl glulam mdf osb plywood treated untreated stahl edelstahl
    messing kupfer eiche fichte kiefer tanne lärche buche ahorn esche birke nussbaum douglasie kvh bsh acier laiton
    cuivre chêne sapin épicéa hêtre mélèze frêne noyer acero aluminio cobre roble pino haya abeto nogal acciaio
    alluminio rame rovere abete faggio larice aço staal rvs koper eiken vuren grenen stål ek furu gran mänty kuusi stal
    dąb sosna świerk buk сталь алюминий медь дуб сосна ель бук лиственница"""
)
SHAPES = any_of(
    """tubes? tubing pipes? angles? channel flat round square rectangular rect sq rd hex hollow box tee rod rebar
    threaded conduit emt unistrut equal unequal solid shs rhs chs hss ehs pfc rsa rsj ub uc ipe ipn hea heb hem upn upe
    unp skirting architrave dado scotia coving baseboard casing crown decking cladding [a-z]*rohr winkel(?:stahl)?
    flach(?:stahl|eisen)? rund(?:stahl)? vierkant carré cornière plat rond tubo tubería cuadrado redondo ángulo angular
    pletina canal piatto tondo quadro angolare cantoneira buis koker hoeklijn rör rør putki rura kątownik ceownik
    płaskownik pręt труба уголок швеллер двутавр полоса круг квадрат арматура 方管 圆管 角钢 槽钢 扁钢 圆钢 工字钢
    角パイプ アングル white black grey gray anthracite silver gold brown weiß schwarz anthrazit blanc noir blanco negro
    sash mullion transom bead flügel blendrahmen glasleiste dormant ouvrant parclose junquillo telaio anta gutter
    downpipe fascia soffit track skrzydło rmc imc rgs"""
)
# Parts that are never of the same profile as those beside them.
OWN_PROFILES = any_of("sash bead track flügel glasleiste ouvrant parclose junquillo anta skrzydło")
WINDOW_PARTS = f"{OWN_PROFILES}|" + any_of("mullion transom threshold jamb blendrahmen dormant kozijn")
# Parts that are cut to length.
MEMBERS = any_of(
    """rails? posts? legs? braces? bracing beams? columns? studs? joists? rafters? purlins? plates? sills? cills?
    headers? lintels? nogg?ings? noggins? blocking bearers? battens? slats? stiles? uprights? struts? ties? chords?
    webs? rungs? stringers? treads? risers? aprons? stretchers? runners? ledgers? girts? girders? jambs? heads? ridge
    balusters? pickets? spindles? handrail crossbars? members? supports? stiffeners? diagonals? infill return links?
    stirrups? cripples? jack king trimmers? shelf shelves sides? bars? boards? top bottom upper lower left right front
    back rear inner outer mid middle centre center cross long short main end corner vertical horizontal base stütze
    träger riegel pfosten pfette sparren strebe schwelle ständer rähm balken bein zarge holm oben unten links rechts
    poteau poutre traverse montant lisse pied chevron solive panne viga pilar columna poste pata travesaño larguero
    trave pilastro montante traverso ligger kolom staander regel stolpe bjelke stender svill słup belka стойка балка
    ригель колонна раскос связь 梁 柱"""
)
# What parts go into, where that stands, and words that only link others.
PLACES = any_of(
    """frames? gates? doors? windows? panels? walls? floors? roof truss(?:es)? stairs? table bench desk bed chair
    cabinet drawer shed deck fence railing balcony rack assembly sub module unit parts? pieces? items? kitchen hall
    bedroom bathroom lounge living room office garage house building block level ground first second phase lot zone bay
    north south east west order job project customer client drawing list schedule note notes all mr mrs ltd inc gmbh llc
    co remnants? offcuts? rest new spare stock cut rahmen tor tür fenster wand dach halle haus geschoss auftrag projekt
    cadre porte fenêtre mur marco puerta ventana for of with and the to in at no type für mit und de du la pour con para
    misc other"""
)
HARDWARE = any_of(
    """bolts? nuts? washers? screws? nails? rivets? anchors? hinges? brackets? caps? plugs? clips? clamps? cleats? pins?
    dowels? castors? casters? wheels? foot feet handles? knobs? locks? latch(?:es)? glue paint sealant gaskets? hangers?
    connectors? fittings? elbows? flanges? valves? couplers? couplings? reducers? gussets? sheet glass hardware
    fasteners? fixings? accessor(?:y|ies) purchased bought [a-z]*schrauben? muttern? [a-z]*scheiben? dübel scharnier
    beschl[aä]ge? kappe zubehör vis boulons? écrous? rondelles? charnières? quincaillerie tornillos? tuercas? arandelas?
    bisagras? herrajes? vite viti bullon[ei] bout(?:en)? moer(?:en)? śruba болт гайка шайба 螺栓 螺母 ボルト"""
)
NO_VALUE = any_of("n_a na none nil null keine? ohne aucun sans ninguno") + "|"
DITTO = any_of("ditto do same same_as_above as_above idem id dito dto desgl то_же 同上 仝")

# The patterns below are matched against text as it was written, whatever its case.
_AMOUNT = r"(?:[0-9]+[- ][0-9]+/[0-9]+|[0-9]+/[0-9]+|[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)"
_UNIT = r"""(?: ?(?:mm[²2]?|мм|cm|in|inch)(?![a-wyz])|["'])"""
_START = r"(?<![\w.])"
_SECTIONS = (
    "ipe|ipn|inp|he ?[abm]|he|upn|upe|unp|uap|ub|uc|ukb|ukc|pfc|rsa|rsj|shs|rhs|chs|hss|ism[bc]|isa|dn|nps|nb|sdr"
    "|sch|schedule|ral|awg|rg"
)
DIMENSION = re.compile(f"{_AMOUNT}{_UNIT}?", re.I)
CHAIN = re.compile(
    rf"(?<![0-9.])(?P<prefix>{_START}[^\W\dx]{{1,4}}|[□∠⌀∅])?"
    rf"(?P<numbers>{_AMOUNT}{_UNIT}?(?: ?[xх*] ?{_AMOUNT}{_UNIT}?)+)"
    r"(?![0-9]| ?(?:°|deg))",
    re.I,
)
SECTION = re.compile(
    rf"{_START}(?:(?:{_SECTIONS})(?:[ .]?[0-9]{{2,4}}|-[0-9]{{1,2}}0)(?:[.,][0-9]+)?(?:[a-z]{{1,2}}| [abm])?"
    rf"|[0-9]{{2,3}} ?(?:{_SECTIONS})[0-9.]*"
    rf"|(?:[øφϕ⌀∅]|(?-i:Ф)|dia\.? ) ?{_AMOUNT}{_UNIT}?|{_AMOUNT}{_UNIT}? ?(?:ø|dia|od|nb|awg|ga|gauge|swg)"
    rf"|{_AMOUNT} ?(?:#|gsm|g/m[²2]|g|[µμu]m|[µμ]|mic|microns?|bf|mm[²2]|sq ?mm|cores?)"
    r"|pn ?(?:6|10|16|20|25|40)|cat ?[5-8][ae]?|ha ?[0-9]{1,2}|(?-i:[UI]) [0-9]{1,2}[05]"
    r"|[0-9]{3,4}[st][0-9]{3}-[0-9]{2,3})(?!\w)",
    re.I,
)
GRADE = re.compile(
    rf"{_START}(?:[sсq](?:235|245|255|275|345|355|420|460)\w*|gl ?[23][0-9][hc]?|b ?500\w*|h[rp]b ?[0-9]{{3}}\w?"
    r"|[aа](?:240|400|500)[cс]?|a36|a992|a572|[567]0[0-9]{2}[- ]?t[0-9]+"
    r"|1\.4[0-9]{3}|aisi ?[0-9]{3}l?|3(?:04|16)l)(?!\w)",
    re.I,
)
MEASURED = re.compile(f"{_START}(?:{_AMOUNT}{_UNIT}|[0-9]+/[0-9]+)", re.I)
# Alone, one of these may be a part's mark. A whole column of them is no accident.
CODE = re.compile(
    r"(?:[htyrbndlu]|[sh]d|fl|fb)[ -]?(?:6|8|10|12|13|14|16|19|20|22|25|28|29|32|40)|(?:#|no\.? ?)(?:[3-9]|1[0148])"
    r"|m(?:[4568]|1[0246]|2[0247]|30)|c(?:14|16|18|24|27|30)|[luic] ?[0-9]{1,2}[05]|(?:304|316)l?",
    re.I,
)
CALL_UP = re.compile(rf"({CODE.pattern})(?:-[0-9]{{1,3}})?", re.I)  # a bar's size, and perhaps its mark
# What is done to one part, and the serial number that a frame generator gives it.
DETAIL = re.compile(
    r"\S+ (?:holes?|slots?|notch)\b|\b(?:holes?|drill(?:ed)?|slots?|notch|bohrung) \S+| (?:0000[0-9]{4}|[0-9]{13})\b",
    re.I,
)
