from random import Random

from app.station.station import Station
from app.station.yard_state import decode_state, state_size


def test_a_state_reads_the_same_whatever_came_before_it(yard):
    random, size = Random(3), state_size(yard)
    blocks = [random.randbytes(size) for _ in range(40)]
    alone = [decode_state(Station(yard.header, yard.features), block) for block in blocks[:5]]
    for order in (blocks, blocks[::-1]):
        in_turn = {block: decode_state(yard, block) for block in order}
        assert [in_turn[block] for block in blocks[:5]] == alone
