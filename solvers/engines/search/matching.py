"""The cheapest way to pair tokens with free places, by distance in the graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from ....compiler.masks import bits

_REMEMBERED = 200_000
"""How many distances are kept."""


def apart(n: int) -> int:
    """More than any pairing along paths costs, in a graph of this order."""
    return n * n


class Matching:
    """The Hungarian method, resumed from the last call: a search asks about sets that differ little.

    Between calls `_partner` is a cheapest pairing, and the prices prove it: the two prices of any token and
    place add up to at most their distance, and to exactly that for partners.
    """

    def __init__(self, adj: Sequence[Sequence[int]], tick: Callable[[], None]) -> None:
        self._adj, self._tick = adj, tick
        self.apart = apart(len(adj))
        self._tokens = self._places = 0
        self._token_price: dict[int, int] = {}
        self._place_price: dict[int, int] = {}
        self._partner: dict[int, int] = {}
        """The token of each place."""
        self._balls: dict[int, tuple[dict[int, int], list[int]]] = {}
        """Around a place, the distances found so far and the rim to go on from."""
        self._known = self._work = self._cost = 0
        self._heights: Callable[[int], int] | None = None

    def spent(self) -> int:
        work, self._work = self._work, 0
        return work

    def cost(self, tokens: int, places: int) -> int:
        """For equally many tokens and places. A pair with no path between them counts as `apart`."""
        token_price, place_price, partner = self._token_price, self._place_price, self._partner
        for u in bits(self._tokens & ~tokens):
            del token_price[u]
        for v in bits(self._places & ~places):
            del place_price[v]
        for v in [v for v, u in partner.items() if v not in place_price or u not in token_price]:
            del partner[v]
        for v in bits(places & ~self._places):
            place_price[v] = min(
                (self._distance(u, v) - price for u, price in token_price.items()), default=0
            )
        self._tokens, self._places = tokens, places
        for u in sorted({*bits(tokens)}.difference(partner.values())):
            self._place(u)
        self._work += 4 + len(partner) // 2
        self._cost = sum(token_price.values()) + sum(place_price.values())
        return self._cost

    def heights(self) -> Callable[[int], int]:
        """A function on the vertices that proves the last cost.

        It changes by at most one along an edge, so no pairing costs less than the tokens' heights less the
        places' heights. For the last call's, that is the cost itself.
        """
        known = self._heights
        if known and self._cost == sum(map(known, self._token_price)) - sum(map(known, self._place_price)):
            return known
        prices = [*self._place_price.items()]

        @cache
        def height(u: int) -> int:
            self._work += len(prices) // 4
            return min((self._distance(u, v) - price for v, price in prices), default=0)

        self._heights = height
        return height

    def _place(self, token: int) -> None:
        """Pair one more token, along a shortest alternating path."""
        token_price, place_price, partner = self._token_price, self._place_price, self._partner
        distance = self._distance
        slack = {v: distance(token, v) - price for v, price in place_price.items()}
        came_from: dict[int, int] = {}
        reached: dict[int, int] = {}
        free = [v for v in slack if v not in partner]
        self._tick()
        while True:
            self._work += len(slack) // 2
            # Ties abound, and a place without a partner ends the path.
            v = min(slack, key=slack.__getitem__)
            v = next((w for w in free if slack[w] == slack[v]), v)
            length = reached[v] = slack.pop(v)
            if v not in partner:
                break
            u = partner[v]
            base = length - token_price[u]
            for w, known in slack.items():
                through = base + distance(u, w) - place_price[w]
                if through < known:
                    slack[w], came_from[w] = through, v
        token_price[token] = length
        for w, so_far in reached.items():
            place_price[w] -= length - so_far
            if w != v:
                token_price[partner[w]] += length - so_far
        while v in came_from:
            partner[v] = partner[came_from[v]]
            v = came_from[v]
        partner[v] = token

    def _distance(self, token: int, place: int) -> int:
        ball = self._balls.get(place)
        if ball is None:
            if self._known > _REMEMBERED + 20 * len(self._adj):
                self._balls, self._known = {p: b for p, b in self._balls.items() if p in self._place_price}, 0
            ball = self._balls[place] = {place: 0}, [place]
        found, rim = ball
        while token not in found:
            if not rim:
                return self.apart
            self._tick()
            layer = {w: found[rim[0]] + 1 for v in rim for w in self._adj[v] if w not in found}
            found.update(layer)
            rim[:] = layer
            self._known += len(layer)
        return found[token]
