"""The words of headers, as patterns over `folded` text."""

from mocut.io.vocabulary import LENGTH, PART, QUANTITY, STOCK, any_of, both

RAW = any_of("raw rough gross blank roh brutto brute? bruto bruta débit")
FINISHED = any_of("finished final net netto fertig finie? capable acabad[oa]")
CUT = any_of(
    """cut cuts cutting saw zuschnitt schnitt säge saege coupe découpe corte taglio zaag knip kap kapp klipp cięcia
    katkaisu developed développée desarrollada реза заготовки 下料 切割 切断 절단"""
)
EACH = any_of(
    """each ea per unit single one einzel je pro unitaire par chaque unitari[oa] parcial cada por ciascuno jednostkowa
    w_1 в_1 на_1 in_member in_1 单件 单根 每 1本 当り"""
)
TOTAL = any_of(
    """total[a-z]* tot sum summe summa ext extended cumulative combined gesamt[a-z]* ges insgesamt totaal[a-z]* samlet
    yht yhteensä kokonais[a-z]* ogólna ogółem łączna całkowita razem celk[a-z]* össz[a-z]* toplam общ[а-я]* всего итого
    загальна 总 總 総 合计 合計 延 총"""
)
RUNNING_LENGTH = any_of("lfm lfdm lm ml lf lin(?:eal|ear)?_(?:m|ft|feet|met[a-z]+) running_[a-z]+ met(?:re|er)s п_м")
MEMBERS = any_of(
    """mbrs? memb members? assembl(?:y|ies) assy asm sets? elem elements? éléments? elementos elementi elementów
    bauteile? baugruppen? groups? grupper gruppen frames trusses panels windows doors beams columns footings изделий
    элементов конструкций 构件 部材 truss frame panel window door gates? cabinets?"""
)
ROLLS = any_of("rolls? reels? coils? rollen bobines? bobinas? bobine rollos rouleaux rotoli рулонов 卷数 巻数")
SLITTING = f"{ROLLS}|" + any_of("gsm g_m2 grammage microns? slit[a-z]* deckle laize rollenbreite reelqty 分切 スリット")
MEASURES = {
    "weight": any_of(
        """weights? wt wgt mass_kg [a-z]*kgs? kilos? kilograms? mt tonnes? tons? tonnage tonnen toneladas? lbs? pounds
        cwt [a-z]*gewicht [a-z]*masse_kg gesamtmasse poids peso vikt vekt vægt paino masa waga ciężar hmotnost ağırlık
        масса вес кг тонн 重量 单重 总重 質量 吨 중량 (?:total|unit|part|piece|item|net|gross)_mass massa"""
    ),
    "area": any_of("area m2 sqm sq_?(?:m|ft|yd) sqft sf ft2 msf msi qm fläche surface superficie площадь м2 面积 面積"),
    "volume": any_of("volume volumen vol m3 cbm cu_?ft ft3 bf bd_?ft fbm mbf board_f(?:ee|oo)t м3 объем 体积 材積"),
}
SHORT_WEIGHTS = any_of("t to g т")  # weights only as a unit, after a number or in brackets
PRICE = any_of(
    "price cost amount_eur value rate [a-z]*preis kosten prix coût precio coste costo prezzo prijs цена 单价"
)

_NUMBER_OF = "(?:number|no|nos|num|nr|n|nombre|numero)(?: (?:of|de|di|d))?"
_NEEDED = any_of("required req reqd req_d needed ordered order total soll gesamt bestell totale demandée requerida")
_PIECES = (
    any_of("""pieces parts items cuts piezas pcs bars barres barras barre rods lengths strips slits off runs""")
    + f"|{ROLLS}"
)
_NAME = any_of(
    """labels? names? designation bezeichnung benennung nom libellé étiquette etiqueta denominación nome naam navn
    benämning nimi nazwa název наименование название 名称 品名"""
)
WIDTH = any_of("widths? [a-z]*breite largeur laize ancho anchura larghezza largura [a-z]*breedte bredde? szerokość")
WIDTH += "|" + any_of("""šířka ширина 宽度? 幅宽 幅 폭 larg largh anch br szer leveys genişlik szélesség""")
SIZE = any_of(
    """sizes? mass dimensions? measure(?:ment)? medidas? cote mesure taille misura maat mål размер 寸法 尺寸 wymiary?
    abmessung(?:en)? afmeting rozměr"""
)
_NOT_THE_PIECE = any_of(
    """rest[a-z]* offcut waste min max hook lap leg thread edge weld slot tolerance anchorage side cent(?:re|er)"""
)
_NOT_PIECES = any_of(
    """holes? bolts? bends? cores? welds? max maximum stock lager[a-z]* pack box done produced fib(?:re|er)s?
    conductors? strands? pairs? plies ply layers? slats?"""
)

# For each role, the headers that mean it, best first. The raw length is what the saw cuts, so it beats the finished.
HEADERS = {
    "stock_length": [both(STOCK, f"{LENGTH}|size")],
    "stock_quantity": [both(STOCK, QUANTITY) + "|in stock|en stock|on hand|available|lagerbestand|bestand|existencias"],
    "length": [
        both(RAW, f"{LENGTH}|mass"),
        both(CUT, f"{LENGTH}|size|mass|maat|medida|寸法|尺寸") + "|sviluppo|desarrollo|developpe|切寸",
        f"{LENGTH}|{both(f'{PART}|{EACH}|stk|stuck', LENGTH)}|单长|c unit",
        both(FINISHED, f"{LENGTH}|mass"),
        rf"(?!.*\b(?:{_NOT_THE_PIECE})\b)(?:.* )?(?:{LENGTH}|[a-z]+(?:lae?nge|lengte|langd|lengde|pituus)"
        "|.*[长長][度さ]?)(?: .*)?|l",
        f"{SIZE}|cuts?|zuschnitt|corte|coupe|debit",
        f"(?:(?:{ROLLS}|slit|strip|cut|order|ordered|finished|parent|jumbo|master) )?(?:{WIDTH})"
        f"|(?:trim|trimmed|web|slitting|cutting|customer|film|paper|product|required|net) (?:{WIDTH})"
        f"|(?:{WIDTH}) (?:de )?(?:{ROLLS})"
        "|(?:reel|roll|slit) size|deckle",
    ],
    "max_quantity": [both("max|maximum|maximal|maximale|maxima", f"{QUANTITY}|{_PIECES}")],
    "quantity": [
        f"{QUANTITY}|{both(f'{PART}|{_NEEDED}|min|minimum', QUANTITY)}|(?:total )?{_NUMBER_OF} ?(?:{_PIECES}|pezzi)"
        f"|total (?:{_NUMBER_OF}|{_PIECES})|demand|bedarf|demande|demanda|recuento|{both(_NEEDED, ROLLS)}"
        f"|{_NUMBER_OF} (?:required|req|reqd|req d|needed)",
        f"{_PIECES}|teile|nutzen|nombre|units|unidades|unites|amount|nos|st|q|{_NEEDED}|min(?:imum)? (?:{_PIECES})",
        rf"(?!.*\b(?:{_NOT_PIECES})\b)(?:.*\b(?:{QUANTITY})\b.*|.*(?:qty|anzahl|antal|[根本件個]数|数量)"
        rf"|(?:total )?(?:number|no|nos) of .*|(?:{_NUMBER_OF}|{_PIECES}|bar) (?:in|per|each|par|por)\b.*)",
    ],
    "members": [
        f"(?:{_NUMBER_OF}|{QUANTITY})(?: (?:of|de|d|di))? ?(?:{MEMBERS})|(?:{MEMBERS}) ?(?:{QUANTITY})"
        "|members|mbrs|sets|assemblies|multiplier|times|veces|repeats?|faktor|箇所数?|[か个ケヶ]所|构件个?数"
    ],
    "label": [
        f"{_NAME}|{both(PART, _NAME + '|nombre|mark')}",
        "description|desc|beschreibung|descripcion|descrizione|descricao|omschrijving|nombre",
        f"{PART}|marks?|repere|marca|ref|reference|referencia|artikel|article|articulo|product|tag|bar mark|piecemark",
        f"(?:{PART}) ?(?:no|nr|number|nummer|id|pos)|pos|position|posicion|id|code",
    ],
    "cost": [
        "(?:(?:unit|stuck|stueck|einzel|bar) ?)?(?:price|cost|preis|kosten|prix|cout|precio|coste|costo|prezzo|prijs)"
        "(?: (?:each|unitaire|unitario|(?:per |pro |je |par |por )?(?:bar|piece|unit|stuck|stk|stange|barre|barra)))?"
        "(?: (?:eur|usd|gbp|chf|ht|ttc|netto|net))*"
    ],
    "unit": [
        any_of("units? uom u_m um me einheit masseinheit mengeneinheit unités? unidad(?:es)? eenheid enhet ед_изм 单位")
        + f"|unit of measure|{both(f'{LENGTH}|{QUANTITY}', 'unit|einheit|unite|unidad')}"
    ],
    "enabled": [
        "enabled?|active?|included?|selected|aktiv|aktiviert|actif|activee?|activo|activado|incluir",
        "use|use it",
    ],
    "disabled": ["disabled?|inactive|excluded?|skip|ignore|cancell?ed|inaktiv|deaktiviert|desactivee?|desactivado"],
    "kind": ["type|kind|typ|art|tipo"],
    "first_bar": ["first bar"],
    "last_bar": ["last bar"],
}
# Ranks of "length".
SURE_LENGTH, SIZE_RANK, WIDTH_RANK, BY_UNIT = 3, 5, 6, 7
SERIAL_LABEL = 3  # the rank of "label" at which a column only numbers the rows
MISSPELT = {"length": ("length", "longueur", "longitud"), "quantity": ("quantity", "amount", "anzahl", "cantidad")}

# What describes stock. A header has the first aspect of which it holds a word.
ASPECTS = {
    "weight per area": any_of(
        """gsm g_m2 g_qm grammage gramm?atura gramaje gramatura flächengewicht basis_(?:weight|wt) substance плотность
        克重 定量 坪量 gramgewicht grammatur bw bwt"""
    ),
    "colour": any_of(
        """colou?rs? shade ral [a-z]*farbe dekor couleur coloris teinte colore cor kleur färg farge farve väri kolor
        barva renk цвет 颜色 色 색상"""
    ),
    "finish": any_of(
        """finish coating treatment treated anodi[sz]ing oberfläche beschichtung finition traitement acabado finitura
        afwerking покрытие 表面处理"""
    ),
    "diameter": any_of(
        """dia diam diameter ø φ od o_d ds dm dn nps nb_size bore [a-z]*durchmesser diamètre diámetro bit bitola
        halkaisija średnica průměr átmérő çap диаметр діаметр 直径 径 직경 (?:re)?bar_size fi phi n_s đường_kính
        διάμετρος"""
    ),
    "thickness": any_of(
        """thickness thick thk gauge gage ga calibre caliper microns? μm dicke [a-z]*stärke staerke épaisseur ép espesor
        grosor spessore espessura dikte tjocklek tykkelse paksuus grubość tloušťka толщина 厚度? 厚さ 두께 épais esp sp
        gr kalınlık vastagság 板厚 壁厚 肉厚 mils?"""
    ),
    "width": WIDTH,
    "height": any_of(
        """height depth höhe hoehe hauteur alto altura altezza hoogte höjd høyde korkeus wysokość высота 高度? haut alt
        hgt ht výška magasság 成 せい 高さ 높이"""
    ),
    "grade": any_of(
        """grade alloy temper quality spec specification strength [a-z]*güte guete [a-z]*sorte [a-z]*klasse qualität
        legierung nuance qualité acier calidad acero aço acciaio qualità kwaliteit kvalitet stålsort laatu gatunek klasa
        jakost марка_стали класс сорт 级别 等级 牌号 钢号 鋼種 kalite minőség 강종 сталь papiersoort staalsoort"""
    ),
    "profile": any_of(
        """[a-z]*profile?s? perfil profilo profiel profiili sections? sección sezione [a-z]*querschnitt przekrój csa
        mou?ldings? moulure moldura extrusion профиль сечение 型材 截面 断面 형상 szelvény διατομή kopmaat переріз"""
    ),
    "material": any_of(
        """materials? matl mat matériaux? matières? materiale?s? materiaal materiaali materiał malzeme anyag werkstoff
        species wood timber lumber holz(?:art)? essence madera legno houtsoort träslag материал матеріал 材质 材料 材質
        樹種 재질 υλικό"""
    ),
    "size": f"{SIZE}|"
    + any_of(
        """abmessung(?:en)? abm größe groesse format dimensiones dimensioni dimensjon nominal dim afmeting koko wymiary?
        rozměr 规格 規格 型号 サイズ 규격"""
    ),
    "other": any_of(
        """sch sched schedule sdr bf cores? awg fabric film substrate (?:cable|wire|pipe|tube|paper|steel|bar)_type
        kabeltyp leitungstyp aderzahl hülse stock_(?:number|no|code|item|type|name|description) raw_material
        (?:fibre|fiber|core|conductor|strand|pair)_count conductors flute"""
    ),
}
NAMING_HEADERS = {
    "material": [
        "material ?(?:name|bezeichnung|description)|nom de la matiere|nombre del material",
        ASPECTS["material"],
    ],
    "profile": [f"(?:cross )?(?:{ASPECTS['profile']})(?: name| size| code)?"],
    "grade": [ASPECTS["grade"]],
}
LETTER_ASPECTS = {"b": "width", "w": "width", "h": "height", "t": "thickness", "s": "thickness", "d": "diameter"}
# With one of these words, a size or a colour is that of the product or of some detail, and not of the stock.
NOT_OF_STOCK = any_of(
    """holes? bohr[a-z]* loch[a-z]* drill bend bending biege[a-z]* pin mandrel hook edge notch slot bolts? weld kerf
    blade pack box pallet window door opening frame picture print image glass blind sash_size overall room wall_height
    fenster[a-z]* element[a-z]* angle tolerance date status supplier usage mark banding"""
)
# The values say whether these describe stock.
ARTICLE = any_of(
    """sku article articles? artikel[a-z]* art_(?:nr|no) art[íi]c[uo]lo code código codice kod (?:item|product)_code
    part_?(?:no|number|nr) p_n pn sachnummer catalog(?:ue)? ref reference référence referencia артикул 品番 编码
    die(?:_no|_number)? part_code"""
)
TYPE = any_of(
    """types? typ tipo tyyppi kind art family familie category shape form product produkt produit producto series serie
    system model class item_name тип вид 类型 种类 種類 品种 variety style pattern range brand make metal resin polymer
    compound stock design standard norm rating"""
)
NOTE = any_of(
    """notes? remarks? comments? bemerkung(?:en)? hinweis kommentar remarques? observations? observaciones obs notas?
    opmerking(?:en)? anm uwagi примечание 备注 備考"""
)
# Columns that tell where a piece goes, or what is done to it.
NEUTRAL = any_of(
    """marks? piecemark pos poz position posición posizione tag index row line seq serial repère marca merk littera поз
    позиция марка 序号 编号 符号 番号 记号 零件号 rooms? raum location loc place zone area bay floor level storey
    geschoss etage building block house site plot lot batch phase stage sequence load truck delivery del date due week
    day datum termin customer client party buyer kunde cliente klant заказчик 客户 job order orderno po so wo auftrag
    commande pedido project projekt projet proyecto obra contract drawing dwg zeichnung sheet rev revision status
    priority operator machine station saw cell assembly assy parent baugruppe group unit module cabinet panel truss wall
    frame window door spool iso circuit from to von nach side hand end ends left right orientation direction grain layer
    instance use usage function purpose member element elemento bauteil 构件 部位 angles? winkel[a-z]* ángulo angolo
    hoek vinkel kąt угол 角度 mit(?:er|re) gehrung bevel cut cutout machining operation holes? bolts? bends? spacing
    pitch centres abstand drop shape_code system_type supplier vendor year обозначение shift bundle crate rack bin shelf
    heat charge drum reel_no strip elevation grid facade team crew worker carrier route destination address town city
    trade department dept package lift pour category_of checked done ready camber weld plies source target origin ort
    lieu lugar ubicación zona piso planta étage niveau ruimte rum 位置 楼层 工程 场所 場所 process by store branch
    verfahren bearbeitung kommission lieferung monteur chantier livraison entrega barcode ean guid besteller
    auftraggeber empfänger bauherr baustelle objekt acheteur comprador cantiere klient odbiorca kund asiakas offset"""
)
ANY_CODE = any_of("code código codice kod ref reference référence referencia")  # of the stock, or of the product
NUMBERED = any_of("no nr n num number id")
STOCK_NOUN = any_of("stock hose conduit paper rod rebar varilla")
PIECE_NOUN = any_of("tube pipe cable wire board bar slat")  # the column may name each one, or its kind
ROW_NUMBER = "|no?|num|number|numero|s no|sl no|sr no|seq|lfd|unnamed 0"
