"""The words that hint at what a table or a column is, in the major languages.

Words only settle what the content leaves open, so a language that is missing here costs a
question, never a wrong answer.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_TAG = re.compile(r"[(\[]\s*(linear|(?:max|min)(?:imi[sz]ed?)?)\s*[)\]]", re.IGNORECASE)


def tags(name: str) -> set[str]:
    """Which of ``max``, ``min`` and ``lin`` a name has in brackets."""
    return {tag[:3].lower() for tag in _TAG.findall(name)}


def untagged(name: str) -> str:
    """The objective's name proper."""
    return " ".join(_TAG.sub(" ", name).split()) or name


def owner_of_distances(name: str) -> str | None:
    """``Crane`` for ``Crane (distances)``, and None for a name without that tag."""
    for tag in _BRACKETS.findall(name):
        if DISTANCES.is_all_of(tag[1:-1]):
            return untagged(name.replace(tag, " ").strip()) or None
    return None


def unit_of(heading: str) -> str | None:
    """The unit of length in a heading of lengths or of areas: ``m`` for ``Area (m2)``."""
    for word in words(heading, brackets=True):
        plain = word.removeprefix("sq").removesuffix("2")
        unit = "m" if word in METRES else "ft" if word in FEET else plain
        # As a word of its own, "in" is more often English.
        if unit in LENGTH_UNITS and (unit != "in" or word not in words(heading)):
            return unit
    return None


def _folded(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in decomposed if not unicodedata.combining(c))


@lru_cache(maxsize=1 << 17, typed=True)
def words(text: object, *, brackets: bool = False) -> tuple[str, ...]:
    """The words of a heading or a name. What it has in brackets, a unit say, only if asked."""
    plain = _folded(_CAMEL_HUMP.sub(" ", str(text)[:300]))
    return tuple(re.findall(r"[^\W_]+", plain if brackets else _BRACKETS.sub(" ", plain)))


class Words:
    """Some words of one meaning. A ``*`` stands for any letters, as compounds need."""

    def __init__(self, *lines: str) -> None:
        patterns = (_folded(word).replace("*", r"\w*") for line in lines for word in line.split())
        self._pattern = re.compile("|".join(patterns))

    def __contains__(self, word: str) -> bool:
        return bool(self._pattern.fullmatch(word))

    def is_all_of(self, text: object) -> bool:
        """Whether the text says this and no more."""
        found = words(text)
        joined = "".join(found)
        # A star must not swallow a whole further word.
        if len(found) > 1:
            return f"|{joined}|" in f"|{self._pattern.pattern}|"
        return isinstance(text, str) and joined in self

    def opens(self, text: object) -> bool:
        """Whether the text's first word is one of these."""
        return any(word in self for word in words(text)[:1])

    def closes(self, text: object) -> bool:
        """Whether the text's last word is one of these."""
        return any(word in self for word in words(text)[-1:])

    def occurs_in(self, text: object) -> bool:
        """Whether any word of the text, even in brackets, is one of these."""
        return isinstance(text, str) and any(word in self for word in words(text, brackets=True))


FROM = Words(
    "from origin source src sender von quelle depuis origine desde origen origem partenza van",
    "absender från fra od skąd от из откуда 从 從 自 起点 起點 始点 出发* 出発* 来源 から 출발*",
)
TO = Words(
    "to destination dest dst target sink receiver nach ziel senke vers hacia hasta destino para",
    "empfänger destinazione arrivo naar till til do dokąd до куда",
    "到 至 终点 終点 終點 到着* 目的* まで 도착*",
)
VIA = Words("via through über через 经由 経由 경유")
# These are too short to trust unless they come as a pair.
ROMANCE_FROM, ROMANCE_TO = Words("de da z"), Words("a")

DISTANCES = Words(
    "distance distances distancematrix dist *entfernung* distanz* abstand abstände distancia",
    "distancias distanza distanze afstand* avstånd odległość odległości расстояни* mesafe*",
    "*距离* *距離* 거리",
)
SITE = Words(
    "locations location coordinates standorte koordinaten räume emplacements coordonnées",
    "ubicaciones coordenadas locais posizioni locaties координаты 位置 坐标 座標 좌표",
)
PINS = Words(
    "pins pin pinned fixed locked fest feste fix fixiert* fixe fixes fixés fijo fijos fijas fixo",
    "festgelegt* fixos fissi fisse vast vaste закреплен* фиксирован* *固定* 고정",
)
LAYOUT = Words(
    "layout currentlayout current today existing asis istlayout aktuell* belegung actuel actuelle",
    "implantation actual atual attuale huidige текущ* *现状* *現状* *当前* *布局* *現在* 현재",
)
NEGATION = Words("not no non nicht pas não niet не 非* 不* 未*")
NEVER = Words("never nie niemals jamais nunca mai nooit никогда")
YES = Words("yes y true ja j wahr oui vrai sí sim да 是 はい 예")
NO = Words("no n false nein falsch non faux não nee нет 否 いいえ 아니오")
MAXIMUM = Words("max maxim* massim* макс* *最大* 최대*")
_ALLOWED = (
    "allowed permitted erlaubt* autorisé* permitid* consentit* toegestaan разрешен*",
    "*允许* *許可* 허용*",
)
_FORBIDDEN = (
    "forbidden prohibited disallowed verboten* interdit* prohibid* proibid* vietat* verboden",
    "запрещен* *禁止* 금지*",
)
ALLOWED, FORBIDDEN = Words(*_ALLOWED), Words(*_FORBIDDEN)
RULES = Words(
    *_ALLOWED,
    *_FORBIDDEN,
    "rules constraints restrictions regeln règles reglas regras regole regels правила",
    "*规则* 規則 규칙",
)
OTHER = Words("other andere* autre otr* outr* altr* друг*")
AT_LEAST = Words(
    "least atleast min minim* mindest* moins menos almeno minstens менее минимум",
    "至少 *最小* 以上 최소*",
)
AT_MOST = Words(
    "most atmost max maxim* höchst* plus massim* hoogstens более максимум",
    "至多 *最大* 以下 최대*",
)
# Unlike "minimum" and "maximum", these never head amounts.
BOUND = Words("least atleast most atmost mindestens höchstens")
RATING = Words(
    "rating ratings letter closeness relationship rel bewertung* nähe proximité cercanía",
    "proximidade vicinanza близость 评级 評価 등급",
)
REASON = Words("reason reasons why grund gründe raison razón motivo reden причина 理由 이유")
NOTES = Words("notes note readme about instructions")
CONTINUED = Words(
    "continued cont contd page fortsetzung forts seite suite continuación continuação página",
    "continua pagina segue vervolg продолжение 续* 続き 계속",
)
NO_MEANING = Words(
    r"sheet\d* tabelle\d* feuille?\d* feuil\d* hoja\d* foglio\d* planilha\d* folha\d* blad\d*",
    r"arkusz\d* лист\d* 工作表\d* シート\d* 시트\d*",
)

FACILITY = Words(
    "facility facilities department departments dept machine abteilung abteilungen maschine",
    "anlage département service departamento instalación reparto afdeling отдел цех",
    "部门 部門 设施 부서",
)
LOCATION = Words(
    "location locations room rooms standort raum ort platz emplacement salle ubicación sala",
    "local posizione stanza locatie место помещение 位置 房间 場所 部屋 위치",
)
NAME = Words("name nom nombre nome naam nazwa название имя 名称 名前 이름")
X, Y, Z = Words("x easting"), Words("y northing"), Words("z")
FLOOR = Words(
    "floor level storey story etage stockwerk stock geschoss ebene niveau piso planta andar",
    "piano verdieping våning piętro kat этаж 楼层 樓層 层 階 층 elevation altitude",
)
HEIGHT = Words("elevation altitude")
AREA = Words("area *fläche* surface superficie oppervlakte площадь *面积* *面積* 면적")
LENGTH = Words(
    "length *länge longueur longitud largo comprimento lunghezza lengte длина *长度 長さ 길이"
)
WIDTH = Words("width *breite largeur ancho anchura largura larghezza breedte ширина *宽度 幅 너비")
DEPTH = Words(
    "height depth höhe tiefe hauteur profondeur alto altura fondo altezza profondità hoogte diepte",
    "высота глубина 高度 深度 高さ 奥行* 높이",
)
SIDE = Words("side sides dimension seite seitenlänge côté lado lato zijde сторона *边长 辺 변")
ASPECT = Words("aspect aspecto *seitenverhältnis élancement 长宽比 縦横比")
RATIO = Words("ratio verhältnis rapport proporción proporção rapporto")
SHORTEST = Words("shortest narrowest mindestbreite")
HALL = Words("floor hall building halle gebäude bâtiment nave edificio")
METRES, FEET = Words("m m2 sqm qm metres meters"), Words("ft ft2 sqft sf feet")
MOVING = Words(
    "moving move relocation movingcost* umzug* déménagement traslado mudanza mudança trasloco",
    "verhuis* переезд* *搬迁* *移転* 이전*",
)
COST = Words(
    "cost costs movingcost* *kosten coût coûts coste costo custo стоимость *成本 *费用 *費用 *비용"
)
LENGTH_UNITS = Words("mm cm m km in ft yd")

TOTAL = Words(
    "total totals sum sums subtotal subtotals grandtotal rowtotal rowtotals columntotal",
    "columntotals rowsum rowsums columnsum columnsums summe zwischensumme gesamt gesamtsumme",
    "gesamtergebnis insgesamt somme totalgénéral totalgeneral totalgeral suma soma totale",
    "totalecomplessivo totaal eindtotaal totalt summa razem toplam итого всего сумма общийитог",
    "合计 合計 总计 總計 総計 小计 小計 합계 총계",
)
# These are names too, so they mean a total only on a line that adds up.
TOTAL_OR_NAME = Words("all alle tous todos ergebnis result \u03c3 計")
STATISTIC = Words(
    "average avg mean max maximum min minimum mittelwert durchschnitt moyenne promedio media",
    "gemiddelde среднее 平均* 最大* 最小* 평균",
)
# A pivot table gives a line to the empty cells under its data.
PIVOT_BLANK = Words("blank empty leer vide enblanco embranco vazio vuoto leeg пусто 空白 비어있음")
DITTO = ('"', "''", "\u201d", "\u3003", '-"-', "ditto", "dito", "do.", "idem", "同上")

NOT_AMOUNTS = Words(
    "id no nr n° index row unnamed0 date year month week note notes comment comments remark",
    "remarks unit units part item article product order step seq sequence line datum jahr teil",
    "artikel auftrag année pièce fecha año pieza anno номер артикул дата год",
    "pos position shift batch lot phone zip postcode costcentre costcenter schicht kostenstelle",
    "rank cumulative *编号 *番号 序号 번호",
)
AMOUNTS = Words(
    "amount quantity qty count trips flow flows loads moves visits volume weight frequency pallets",
    "cost costs kosten coût coste costo people patients passengers minutes hours",
    "kg tons tonnes anzahl menge fahrten gewicht quantité trajets poids cantidad viajes peso",
    "quantidade quantità viaggi aantal количество 数量 次数 回数 重量",
)
CODE = Words("id no nr num code sku ref *nummer numéro número código codice код")
SOURCE_OR_SINK = Words(
    "in out input output inbound outbound entrance entry exit receiving shipping dispatch source",
    "sink start end *eingang *ausgang versand entrée sortie expédition entrada salida saída",
)
ATTRIBUTE = Words(
    "area size cost costs price average mean max min share rank count staff weight width length",
    "all fläche kosten mittelwert surface coût moyenne superficie coste promedio",
)
