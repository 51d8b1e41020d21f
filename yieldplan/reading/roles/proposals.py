"""What a heading proposes, by the words of vocabulary.toml and one list of rules."""

import re
from functools import lru_cache

from .. import names
from ..table import Cell

Tags = frozenset[str]
UNKNOWN = "unknown"  # the tag of a word that the vocabulary lacks
# The proposals that can fill each role, the most trusted first
YIELDS = ("yield", "pass rate", "recovery")
RATES = (*YIELDS, "loss")
RELEASED = ("released", "tested", "made", "ordered", "size", "total", "planned")
GOOD = ("good", "output", "finished", "delivered", "made", "net")
ON_PAPER = ("ordered", "size", "planned")  # what was asked for may not be what went in
_SHARES = frozenset({"percent", "fraction", "permille", "ppm", "rate"})
_KEPT = frozenset({"good", "finished", "delivered"})
_SHORTEST_PART = 3  # of a compound; shorter ones only join the others

# The first rule that fits a heading gives its proposal. A rule lists groups of tags, and the
# heading needs one tag from each group. "plain" is the tag of a heading with no unknown word.
_RULES = (
    (None, "other"),
    ("date", "date"),
    ("standard", "planned", "scrap recovery share"),
    ("planned", "planned", "yield", "amount"),
    ("standard", "planned", "yield"),
    (None, "scrap", "measure kind"),
    ("loss", "scrap", "share"),
    ("scrap", "scrap", "amount"),
    ("loss", "scrap", "yield"),
    ("scrap", "scrap"),
    ("yield", "yield", "share"),
    ("good", "yield", "amount"),
    ("yield", "yield"),
    (None, "measure"),
    ("date", "period", "released"),
    ("recovery", "recovery"),
    ("pass rate", "good", "share"),
    ("loss", "ppm", "plain"),
    (None, "share"),
    (None, "outcome", "status product lot step part"),
    ("status", "status", "plain"),
    ("planned", "planned", "plain"),
    (None, "planned"),
    ("ordered", "to_make", "plain"),
    ("good", "good"),
    ("output", "output"),
    ("released", "released"),
    ("tested", "tested"),
    ("finished", "finished"),
    ("delivered", "delivered"),
    ("made", "made"),
    ("net", "net", "plain"),
    ("ordered", "lot step", "size amount", "plain"),
    ("tested", "total", "size", "plain"),
    ("size", "size", "plain"),
    ("total", "total amount", "plain"),
    ("product", "product", "plain"),
    ("lot", "lot", "plain"),
    ("step", "step", "plain"),
    ("part", "part", "plain"),
    ("date", "period"),
)


class Tagger:
    """Finds the tags of a text in one section of the vocabulary."""

    def __init__(self, section: str) -> None:
        self._tags: dict[str, set[str]] = {}
        stems = []
        for tag, entries in names.VOCABULARY[section].items():
            for entry in entries.split():
                spelled = " ".join(names.words(entry))
                self._tags.setdefault(spelled, set()).add(tag)
                stems += [spelled] * entry.startswith("*")
        phrases = sorted((entry for entry in self._tags if " " in entry), key=len, reverse=True)
        self._entries = re.compile("".join(rf"{phrase}(?!\S)|" for phrase in phrases) + r"\S+")
        self._stems = re.compile(f"({'|'.join(sorted(stems, key=len, reverse=True)) or '$^'})")

    def __call__(self, text: Cell) -> set[str]:
        entries = self._entries.findall(" ".join(names.words(text)))
        found: set[str] = set()
        for place, entry in enumerate(entries):
            if entry.isdecimal() or (entry == "in" and 0 < place < len(entries) - 1):
                continue  # "good in kg" is not "qty in"
            parts = [entry] if entry in self._tags else self._stems.split(entry)
            for part in parts:
                joins = len(parts) > 1 and len(part) < _SHORTEST_PART
                found |= self._tags.get(part, set() if joins else {UNKNOWN})
        return found


_heading_tags = Tagger("headings")


@lru_cache(maxsize=1024)
def tags_of(heading: Cell) -> Tags:
    """The tags of a heading's words, and three that follow from them: share, amount and plain."""
    found = _heading_tags(heading)
    if "not" in found:  # "not passed" is scrap, but "not scrapped" is nothing that is known
        found = found - _KEPT | {"scrap"} if found & _KEPT else found | {"other"}
    if found & _SHARES:
        found.add("share")
    if names.is_amount(heading) or {"yield", "size"} <= found:
        found.add("amount")
    # Brackets hold a unit in any spelling, as in "Order quantity (GMEIN)".
    if UNKNOWN not in _heading_tags(re.sub(r"[(\[].*", "", str(heading))) and found - {UNKNOWN}:
        found.add("plain")
    return frozenset(found)


def propose(tags: Tags) -> str | None:
    """What a column with these tags seems to hold."""
    for proposal, *groups in _RULES:
        if all(not tags.isdisjoint(group.split()) for group in groups):
            return proposal
    return None
