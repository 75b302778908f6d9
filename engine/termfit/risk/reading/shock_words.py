"""What the words round a shock say of it. Every pattern is matched against `folded` text."""

import re
from collections.abc import Iterable
from typing import Any

from termfit.cells.text import folded
from termfit.panel.words import any_word, units_in

UP = any_word(
    r"up(wards?)?|ris(es?|ing)|increases?|higher|hikes?|plus|\+|rialzo|aumento|hausse|anstieg",
    r"aufwarts\w*|zinsanstieg|subida|alza|上昇|上方",
)
DOWN = any_word(
    r"down(wards?)?|dn|dwn|fall(s|ing)?|decreases?|declines?|drops?|lower|cuts?|minus|negative",
    r"ribasso|calo|baisse|(zins)?(ruckgang|senkung)|abwarts\w*|bajada|baja|caida|低下|下方|下落",
    r"(?<![\w-])(?<!\d )-(?=\d)|(?<=\+/)-|±",
)
HINTS_DOWN = any_word(r"rally|bull|easing")  # of bonds, but perhaps of something else
RELATIVE = any_word(
    r"relativ(e|o|a|er|es)?(?! to)|relatif|rel(?! to)|proportion\w*|proporzional\w*",
    r"(%|per ?cent(age)?|pct) (of|del|du|des|vom)(?! par| notional)",
)
MULTIPLE = any_word(
    r"multipl\w+|multiplikator|(scal\w+|stress|shock) factor|times(?= )|(?<=\()[x\xd7]"
)
MOVE = any_word(
    r"changes?|chg|shifts?|moves?|delta|δ|bumps?|diff\w*|add.?on|variazion[ei]|variation|anderung"
)
SHOCK = any_word(r"shocks?|schocks?|chocs?")
BASE = any_word(
    r"base(line)?|current|today'?s?|un(shocked|stressed)|before|pre|initial|original|actual",
    r"attuale|aktuell\w*|actuel(le)?|ausgangs\w*|現在",
)
LEVEL = any_word(
    r"stressed|shocked|shifted|levels?|after|post|new|stressat[oa]|gestresst\w*|choque"
)
RATE = any_word(r"rates?|yields?|curves?|spot|zero|tass[oi]|taux|zins\w*|tipos?|金利")
# The words that a header may have and still be about nothing but interest rates.
_PLAIN = any_word(
    *(each.pattern for each in (DOWN, RELATIVE, MOVE, SHOCK, RATE)),
    r"parallel\w*|short|long|end|interest|ir|scenarios?|stress|case|size|absolute|abs|all|in|of",
    r"the|by|bps?|pb|basis|points?|per ?cent|pct|decimals?|[dwmy]|years?|values?|des?|dei|al",
)


def text_of(cells: Iterable[Any]) -> str:
    return " | ".join(filter(None, map(folded, cells)))


def unit_in(text: str) -> str:
    said = units_in(text) | set(re.findall(r"(decimal)s?", text))
    return min(said, default="")  # bp, then decimal, then percent


def is_plain(text: str) -> bool:
    """True of "Parallel down (bp)", and not of "Equities down" or "Short up, long down"."""
    return not re.search(r"[^\W\d_]|[+±]", _PLAIN.sub("", text))
