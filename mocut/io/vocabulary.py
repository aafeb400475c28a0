"""The words that lists use outside their headers, as patterns over `folded` text."""

import re
import unicodedata
from functools import cache, lru_cache

_LONGEST = 80


def unaccented(text: str) -> str:
    """In lower case and without accents. A pattern that goes through this can be spelt as its language does."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("°", " ").replace("º", " "))
        text = unicodedata.normalize("NFC", "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")))
    return text.casefold()


def any_of(words: str) -> str:
    """A pattern from patterns that are set apart by spaces. An underscore stands for a space."""
    return "|".join(unaccented(words).split()).replace("_", " ")


def both(first: str, second: str) -> str:
    """Two words in either order, apart or, as in German, run together."""
    return rf"(?:{first})[sn]? ?(?:{second})|(?:{second})(?: (?:{LINKS}))* (?:{first})"


LINKS = any_of("of de du des del della der di la a to per the do da")
LENGTH = any_of(
    """lengths? lenght len lg lgth lngth längen? laengen? longueurs? long longitud(?:es)? largo lunghezza lungh
    comprimento compr lengte lengtes längd længde lengde pituus długość dł délka dĺžka hossz lungime dužina duljina
    dolžina uzunluk boy pikkus ilgis garums μήκος длина довжина дължина 长度 長度 長さ 길이 panjang chiều_dài"""
)
QUANTITY = any_of(
    """quantity quantities qty qtys qnty quan quant qt count copies pcs anzahl anz menge stückzahl stueckzahl stück
    stueck stk stck quantités? qté nb nbr nbre cantidad(?:es)? cant cdad ctd uds pzas quantità qtà q_tà pezzi pz
    quantidade qtde? aantal stuks antal antall ant määrä kpl lukumäärä lkm ilość liczba szt sztuk počet ks kusů množství
    darab db mennyiség cantitate buc količina kom adet miktar kogus kiekis ποσότητα количество кол_во кол шт кількість
    брой 数量 數量 根数 件数 支数 本数 個数 員数 수량 개수 jumlah số_lượng τεμάχια τεμ к_сть"""
)
PART = any_of("parts? pieces? items? teile? bauteil piezas? element elemento member component")
STOCK = any_of("stock bars? boards? lager stangen? barres? barras? rohmaterial rolls?")

STOCK_TITLE = (
    "(?:available |raw )?(?:stocks?|inventory|lager|bestand|vorrat|rohmaterial|existencias"
    "|inventario|inventaire|almacen|remnants?|offcuts?|reste|chutes|retales)"
    " ?(?:list|liste|lengths?|langen|sizes|bestand|materials?|bars|pieces|on hand|available|disponibles?)?"
)
STOCK_SHEET = f"{STOCK_TITLE}|bars|stangen|barres|barras"
PARTS_TITLE = (
    "(?:required )?(?:parts?|pieces?|items?|cuts?|cutting|orders?|demand|teile|zuschnitte?|stuck|debits?|piezas|cortes"
    "|despiece|liste de (?:debit|coupe)|lista de corte) ?(?:list|liste|required)?"
)
SUMMARY_TITLE = any_of(
    """summary totals zusammenfassung zusammenstellung übersicht récapitulatif récap resumen resumo riepilogo
    samenvatting sammanställning podsumowanie выборка 汇总表? 集計表?"""
)
TOTAL = any_of(
    """(?:sub_?|grand_|sous_)?totals? totale?s? totali totaux (?:sub)?totaal totalt sum summe suma somme somma soma
    summa (?:zwischen|gesamt|end)summe gesamt insgesamt (?:gesamt|teil)?ergebnis gesamt(?:lae?nge|anzahl|masse|gewicht)
    i_alt yhteensä razem ogółem celkem összesen toplam итого всего разом 合计 合計 小计 小計 总计 総計 計 합계 소계
    (?:carried|brought)_forward übertrag"""
)
TOTAL_ALONE = f"(?:{TOTAL})(?: (?:general|{LENGTH}|{QUANTITY}|{PART}))?"
PAGE = any_of("page pg sheet seite blatt página pagina pag blad sida side sivu strona strana стр страница лист")
FOOTER = (
    rf"(?:.* )?(?:{PAGE}) [0-9]+ (?:of|von|de|sur|di|van|av|af|z|из) [0-9]+(?: .*)?|(?:{PAGE})(?: [0-9]+){{1,2}}"
    "|第 ?[0-9]+ ?页.*"
)
SIGNATURE = any_of(
    """printed prepared checked approved drawn created generated exported issued signed signature date revision end_of
    continued gedruckt erstellt geprüft bearbeiter datum imprimé édité vérifié impreso elaborado revisado fecha stampato
    составил проверил 制表 审核"""
)
SETTINGS = {
    "kerf": "(?:saw |blade )?kerf(?: width| thickness)?|(?:saw )?blade(?: width| thickness)?|schnittbreite|schnittfuge"
    "|sae?geblatt(?:breite|starke)?|trait de (?:scie|coupe)|epaisseur de (?:la )?lame|(?:ancho|espesor) de corte",
    "end_trim": "end trim|anschnitt|affranchissement|despunte",
    "min_offcut": "min(?:imum)? (?:offcut|remnant)|mindestrest(?:lange)?|chute min(?:imale|imum)?|retal minimo",
    "stock": f"stock|{both(STOCK, f'{LENGTH}|size')}",
    "unit": "units?|einheit|masseinheit|unites?|unidad(?:es)?",
}
YES = "true|yes|y|1|x|on|ok|wahr|ja|j|vrai|oui|o|verdadero|si|s|vero|sim|waar|да|истина|enabled|active|aktiv|✓|✔|☑|✅"
NO = "false|no|n|0|off|falsch|nein|faux|non|falso|nao|nee|onwaar|нет|ложь|disabled|inactive|inaktiv|☐"
UNLIMITED = "unlimited|infinite|inf|any|unbegrenzt|beliebig|illimitee?s?|ilimitad[oa]s?|∞"


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Words in lower case without accents or punctuation, so that "Länge_Roh" is "lange roh"."""
    return " ".join(re.findall(r"[^\W_]+|[✓✔☑✅☐∞]", unaccented(text))) if len(text) <= _LONGEST else ""


def says(pattern: str, text: str) -> bool:
    """Whether a text, once folded, is one of a pattern's words."""
    return _words(pattern).has(folded(text))


def mentions(pattern: str, text: str) -> bool:
    """Whether a text, once folded, starts or ends with one of a pattern's words."""
    parts = folded(text).split()
    return any(map(_words(pattern).has, {" ".join(end) for end in (parts[:1], parts[:2], parts[-1:], parts[-2:])}))


def holds(pattern: str, text: str) -> bool:
    """Whether a text, once folded, has one of a pattern's words anywhere."""
    return any(map(_words(pattern).has, _phrases(folded(text))))


class _Words:
    """A pattern, with its plain words in a set: compiling them all would delay every command."""

    def __init__(self, pattern: str) -> None:
        choices, depth = [""], 0
        for part in pattern.split("|"):
            choices[-1] += "|" * bool(depth) + part
            depth += part.count("(") - part.count(")")
            choices += [""] * (not depth)
        self._plain: set[str] = set()
        others = []
        for choice in choices[:-1]:
            if re.fullmatch(r"[\w ]*(?:\w\?)?", choice):
                self._plain |= {choice.removesuffix("?"), choice[:-2] if choice.endswith("?") else choice}
            else:
                others.append(choice)
        self._others = re.compile("|".join(others)) if others else None

    def has(self, words: str) -> bool:
        return words in self._plain or bool(self._others and self._others.fullmatch(words))


_words = cache(_Words)


@lru_cache(maxsize=4096)
def _phrases(words: str) -> frozenset[str]:
    """Each run of up to three words. In Chinese and Japanese, which need no spaces, each run of characters."""
    parts = re.findall(r"[\u3040-\ud7ff]+|[^ \u3040-\ud7ff]+", words)
    found = {" ".join(parts[start : start + count]) for start in range(len(parts)) for count in (1, 2, 3)}
    found |= {bare for part in parts if (bare := part.rstrip("0123456789"))}
    for part in (part for part in parts if part[0] >= "\u3040"):
        found |= {part[start : start + count] for start in range(len(part)) for count in (1, 2, 3, 4)}
    return frozenset(found)
