"""What the words of a header say. Every pattern is matched against `folded` text."""

import re


def any_word(*patterns: str, anywhere: str = "(?!)") -> re.Pattern[str]:
    """Whole words, where an underscore or a digit also ends a word, as in PX_LAST.

    Scripts that have no spaces, or many endings, are found `anywhere`.
    """
    return re.compile(rf"(?<![a-z])(?:{'|'.join(patterns)})(?![a-z])|{anywhere}")


DATE = any_word(
    r"dates?|data|datum|dato|fecha|time|timestamp|period\w*|day|as ?of|日付|日期|基準日|年月日?",
    r"дата|일자|날짜",
)
OTHER_DATE = any_word(
    r"matur\w*|settle\w*|expir\w*|updat\w*|issue\w*|publi\w*|scadenza|echeance",
    r"end date|value date",
)
MATURITY = any_word(
    r"maturit\w+|tenors?|terms?|tau|ttm|mat|horizon|scadenz[ae]|durata|(rest)?laufzeit\w*|rlz",
    r"echeances?|duree|plazos?|vencimientos?|l[oø]petid|loptid|[年期]限|残存\w*|期間",
    r"срок\w*|만기|looptijd|prazos?",
)
FREQUENCY = any_word(r"freq\w*|time.format\w*|periodicit\w+|decimals|dezimalstellen|multipl\w+")
VALUE = any_word(
    r"values?|yields?|yld|ytm|rates?|zero|spot|par|mid|bid|ask|close|last|valore?|valeur|wert",
    r"verdi|varde|tass[oi]|rendimento|rendite|zins\w*|taux|tipos?|rentabilidad|金利|利回り?|收益率",
    r"доходност\w+|ставк\w+|значение|금리|수익률",
)
HISTORY = any_word(r"(?<!_)(last|past) \d+ (year|month)s|years? (of data|(of )?history|ago)")

NOT_A_YIELD = any_word(
    r"spreads?|slope|changes?|chg|diff\w*|delta|volumes?|turnover|vol|volatility|st\.? ?dev\w*",
    r"flags?|status|count|duration|dv01|convexity|coupon rate|(?<!zero.)coupon$|returns?|cds",
    r"break.?even|premium|weights?|amounts?|errors?|variazion[ei]|variation|variacion|veranderung",
    r"differenziale|ecart|cpi|inflation(?!.(indexed|linked))|moving average|[se]ma",
    r"(?<=\d)[ -]?(d|days?|w|wk|weeks?) (ma|av(era)?ge?|high|low)|mortgage",
    r"premia|percentiles?",
    anywhere="利差|涨跌|成交量|同比|环比|스프레드|전일대비|спред|изменение|объем",
)
FORWARD = any_word(
    r"forwards?|fwds?|termin(zins|satz)\w*|a termine|a terme|a termo|tipos? a plazo",
    r"termijnrente\w*",
    r"terminsr[aeø]nt\w+|terminrente\w*|forward(rente|rant|satz|zins|kurve)\w*",
    anywhere="远期|遠期|フォワード|先渡|선도|форвард",
)
DISCOUNT = any_word(r"discount factors?|df|fattor[ei] di sconto|diskontfaktor\w*")
DISCOUNT_RATE = any_word(r"bank discount|discount (rate|basis)")  # of bills
PRICE = any_word(r"prices?|prezz[oi]|kurs|prix|precios?")
REAL = any_word(r"real[ei]?|reel|indexed|linked|linkers?|tips|indicizzat[oi]")
NOMINAL = any_word(r"nominal\w*")
ZERO = any_word(
    r"zeros?|spot|zc|nullkupon\w*|kassa\w*|cupon cero|nollkupong\w*|nullkupong\w*|nulcoupon\w*",
    anywhere="ゼロ|スポット|即期|零息|현물|무이표|бескупонн|спот",
)
SWAP = any_word(r"\w*swaps?\w*|irs|ois|スワップ\w*")
PAR = any_word(
    r"par(?! an)|constant.maturit\w+|cmt|benchmarks?|yields?.to.maturity|ytm|coupon.equivalent",
    r"echeance constante|rendimento (lordo )?a scadenza|coupon payments",
    r"alla pari|scadenza costante|rendimento effettivo|(au|du) pair|(taux|rendements?) actuariels?",
    r"rendements? a l'echeance|maturite constante|par.?(rendite|zins|rente|rant|yield|rate)\w*",
    r"pari.?(rendite|zins|rente|rant)\w*|rendite (bis )?(zur|auf) (end)?(falligkeit|verfall)",
    r"(verfall|umlaufs?|effektiv|endfalligkeits)rendite\w*|konstante\w* (rest)?laufzeit|a la par",
    r"(rendimientos?|rentabilidad|tasas?) al? vencimiento|(vencimiento|plazo) constante|tir|ao par",
    r"(rendimento|taxa|rentabilidade) (ate|no) (o )?vencimento|effecti[ef]+ rendement",
    r"effektiv r[ae]nt[ae]|(avkastning|afkast|rente) til+ (forfall?|udl[oø]b)|rendement tot\w* \w+",
    SWAP.pattern,
    anywhere="国債金利|最終利回|複利利回|パー・?(イールド|レート)|到期收益率|到期殖利率|平价|平價|互换|掉期"
    "|만기 ?수익률|최종호가|액면 ?수익률|스왑|스와프|к погашению|паритетн|своп",
)
GOVERNMENT = any_word(r"government|govt|treasury|sovereign")
CLOSING = any_word(r"mid|close|closing|last")
SIDE = any_word(r"bid|ask|offer|open|high|low")
OPEN, RANGE = any_word(r"open"), any_word(r"open|high|low")
NEVER_MIXED = (NOT_A_YIELD, DISCOUNT, FORWARD, PRICE, REAL)
# Where these head every column, they are no curve of yields.
NO_CURVE = any_word(
    r"spreads?|premi(um|a)|volatility|cds|break.?even|percentiles?", anywhere="利差"
)
STATISTIC = any_word(
    r"un(employment|rate)|gdp|beta|tau|lambda|theta|factors?|pc|vix|fx|exchange|growth|ratio|pce"
)
# Even inside a code, these say that it stands for an interest rate.
YIELD = re.compile(
    rf"{VALUE.pattern}|{MATURITY.pattern}|yield|yld|rate|zero|zc|spot|swap|ois|irs|bond|bill|note"
    r"|go?vt?|treas|tsy|bund|gilt|btp|jgb|ibor|sofr|sonia|eonia|estr|repo|cmt|fund|long|国债|利率"
)
SYMBOLS = {"y", "yr", "m", "r", "z", "i", "t", "s"}  # for a yield or a time, before its number
# The US Treasury publishes par yields under these headers, and says nothing more in the file.
TREASURY = re.compile(r"x?(([12346]|1\.5)[ ._]mo|1\.5[ ._]month|([12357]|[123]0)[ ._]yr)")

COMPOUNDING = {
    "semiannual": any_word(r"semi.?annual(ly)?.compound\w+|compound\w+:? semi.?annual\w*"),
    "annual": any_word(r"(?<!semi.)annual(ly)?.compound\w+|compound\w+:? annual\w*"),
}
UNITS = {
    "percent": re.compile(
        r"(?<!\d)(?<!\d )%|パーセント|процент|百分比"
        r"|(?<![a-z])(?<!\d )(per.?cent(?!il)|pct|pcpa|pro[szc]ent|pour.?cent|por.?ci?ent)"
    ),
    "bp": any_word(
        r"(?<!\d)(?<!\d )bps?|(?<!\d )basis.?p(oint|unkt)\w*|punti base|points de base",
        r"puntos basicos",
    ),
    # Not the bare plural, which heads the number of decimal places.
    "decimal": re.compile(r"\b(in|as|units?:) (a )?decimals?\b|[(\[]decimals?[)\]]|^decimal$"),
}


def units_in(text: str) -> set[str]:
    return {name for name, pattern in UNITS.items() if pattern.search(text)}
