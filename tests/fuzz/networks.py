"""Targets for the sealed network and the documents on it, and for the link with the centre."""

import asyncio
import zlib
from types import SimpleNamespace

import msgspec

from app.centre import messages
from app.centre.client.link import Link
from app.centre.request_handler import RequestHandler
from app.files.state import load_kept
from app.ground.office.ledger import Ledger
from app.ground.office.requests import Asked, Confirm
from app.ground.program import documents as ground_documents
from app.ground.program.documents import FromTerminal, ToPartner
from app.links.traffic import Datagram
from app.network import documents
from app.network.claims import Claim, Witness
from app.network.locomotive_report import LocomotiveReport
from app.network.peer import Peer
from app.network.versions import PROTOCOL, Versions
from app.onboard.cycle.commands import EnterConsist
from app.onboard.program import display_documents
from app.onboard.program.display_documents import FromDisplay
from app.onboard.program.memory import Memory
from app.protocols import ground_link, sealing
from app.protocols.corrections.frames import Place
from app.protocols.hump import HumpOrder
from app.protocols.mirror import MAX_DOCUMENT, Mirror
from app.protocols.neighbours import Neighbour
from app.protocols.sealing import Channel, OpeningResult
from app.supervision.modes import Mode
from app.updates.package import Signed
from tests.fuzz.files import FORMATS
from tests.fuzz.streams import reads_of

KEY = bytes(range(32))
VERSIONS = Versions("1.0.0", PROTOCOL, "1", "sha256:00")
DOCUMENTS = [
    kind
    for module in (documents, ground_documents, display_documents)
    for kind in vars(module).values()
    if getattr(kind, "__module__", "") == module.__name__
]
LETTERS_APART = b"\n\n"


def _met():
    """A cab and a ground host that have proved themselves to each other."""
    cab, ground = Channel(KEY, "L1", "A", b"c" * 12), Channel(KEY, "A", "L1", b"g" * 12)
    cab.open(0.0, ground.open(0.0, cab.seal(0.0, b"")).greeting)
    ground.open(0.0, cab.seal(0.0, b"hello"))
    return cab, ground


def sealing_samples():
    contents = msgspec.msgpack.encode([0, b"g" * sealing.ECHO_SIZE, 0, 0, b"D7 is white"])
    return [contents, _met()[0].seal(0.0, b"D7 is white")]


def check_sealing(data):
    """As a datagram, and then as the contents of one from a peer that has the key."""
    cab, ground = _met()
    genuine = cab.seal(0.0, b"D7 is white")
    sender, opened = sealing.sender_of(data), ground.open(0.0, data)
    if opened.fate is OpeningResult.ACCEPTED:
        assert (data, sender) == (genuine, "L1")
    sequence = 100
    header = genuine[: 2 + len("L1") + sealing.LIFE_SIZE] + sequence.to_bytes(sealing.SEQUENCE_SIZE)
    sealed = header + cab._sealer.encrypt(sequence.to_bytes(12), data, header)
    inner = ground.open(0.0, sealed)
    assert inner.fate is OpeningResult.ACCEPTED or not inner.payload
    assert ground.open(0.0, sealed).fate is not OpeningResult.ACCEPTED
    ground.seal(0.1, b"an answer")
    return opened.payload or inner.payload


def mirror_samples():
    ours, theirs, letters = Mirror(), Mirror(), []
    for document in (b"D7 is blue. " * 3, b"D7 is white. " * 3, b"D7 is white. " * 3):
        ours.document = document
        letters += ours.write()
        theirs.read(letters[-1])
        ours.read(theirs.write()[0])
    packed = zlib.compress(b"in two parts", wbits=-zlib.MAX_WBITS)
    parts = [msgspec.msgpack.encode([0, 1, 0, n, 2, part]) for n, part in enumerate((packed[:5], packed[5:]))]
    return [LETTERS_APART.join(letters), LETTERS_APART.join(parts)]


def check_mirror(data):
    mirror = Mirror()
    taken = [mirror.read(letter[: sealing.MAX_DATAGRAM]) for letter in data.split(LETTERS_APART)[:40]]
    assert all(len(document or b"") <= MAX_DOCUMENT for document in taken)
    mirror.document, restarted = data, Mirror()
    mirror.write()
    # Whatever it has been told, it is in step again after one letter from the peer.
    mirror.read(restarted.write()[0])
    assert [restarted.read(part) for part in mirror.write()][-1] == data
    return any(taken)


def document_samples():
    memory, ledger = (
        load_kept(FORMATS / f"v1/site/{k.__name__.lower()}.json", k, 1) for k in (Memory, Ledger)
    )
    told = {"state": b"\1\2", "orders": memory.orders, "neighbours": (Neighbour("5002", ()),)}
    told["hump"] = HumpOrder(serial=1, signal="T1", locomotive="5001")
    report = LocomotiveReport(type="DF7C", length_m=18.8, mode=next(iter(Mode)), consist=memory.consist)
    others = (
        documents.ToLocomotive(Claim(True, 1, True), standing=memory.standing, **told),
        documents.FromLocomotive(Witness(), report),
        ToPartner(Claim(), ledger),
        FromTerminal(Witness(), Asked("token", 1, Confirm())),
        FromDisplay(((1, EnterConsist(memory.consist)),)),
    )
    yard = ground_link.YardReport(
        sequence=1, map_checksum="sha256:00", standing_wagons=memory.standing, **told
    )
    return [ground_link.encode(yard), *map(msgspec.msgpack.encode, others)]


def check_documents(data):
    """As a yard report, and as each kind of document from a peer that has the key."""
    if report := ground_link.decode(data):
        assert repr(ground_link.decode(ground_link.encode(report))) == repr(report)
    cab, ground = _met()
    mirror, taken = Mirror(), [report]
    mirror.document = msgspec.msgpack.encode((VERSIONS, msgspec.Raw(data)))
    letter = mirror.write()
    for kind in DOCUMENTS:
        peer = Peer(ground, VERSIONS, kind, 1.0, None)
        for part in letter:
            peer.receive(0.0, Datagram("1", ("127.0.0.1", 1), cab.seal(0.0, part)))
        assert peer.document is None or type(peer.document) is kind
        taken.append(peer.document)
    return any(taken)


def centre_samples():
    condition = messages.Condition("1.0.0", ("disk",), (messages.Update("map", "2", "waiting"),))
    signed = Signed("{}", bytes(32), bytes(64))
    groups = [
        [messages.LocoStatus(condition, 5.0, (39.0, 117.5), "sha256:00"), messages.AskOffers()],
        [
            messages.BaseStatus(condition, "RTCM 3", {"BDS": 12}),
            messages.DepotStatus(condition, 1.0, "", b"\1"),
        ],
        [messages.PutRecord("a.sqlite", 3, "00", 0, b"abc"), messages.Fetch("00", 0), messages.Look("5001")],
        [messages.Search(0.0, 9.0, "50"), messages.Enrol("loco", "5001", "word"), messages.Publish(signed)],
        [
            messages.StatusReply(1.0, 2, yard="海湾站", state=b"\1"),
            messages.Offers((signed,)),
            messages.Stored(3),
        ],
        [messages.Overview(1.0, "administrator", [], [messages.Alarm("A", "disk", 1.0)], {"A": Place(1, 2)})],
    ]
    return [b"".join(messages.framed(0, message) for message in group) for group in groups]


class _Line:
    is_open = True

    def drop(self, why):
        self.is_open = False

    def charge(self, cost):
        pass

    def send(self, data):
        pass


class _Listener(RequestHandler):
    def __init__(self, reads):
        super().__init__(None, _Line())
        self.heard = []
        for read in reads:
            if self.line.is_open:
                self.receive(read)

    def answer(self, request, size):
        self.heard.append(request)
        return messages.Done()


def check_centre_link(data):
    """At the centre's end and at a device's: as it is, and as one message with its length repaired."""
    body = data[messages.LENGTH_BYTES :]
    heard = []
    for stream in (data, len(body).to_bytes(messages.LENGTH_BYTES) + body):
        whole, cut = _Listener([stream]), _Listener(reads_of(stream))
        assert (repr(whole.heard), whole.line.is_open) == (repr(cut.heard), cut.line.is_open)
        again = _Listener(messages.framed(1, request) for request in whole.heard)
        assert repr(again.heard) == repr(whole.heard)
        heard += whole.heard + asyncio.run(_replies_in(stream))
    return heard


async def _replies_in(stream):
    reader, replies = asyncio.StreamReader(), []
    reader.feed_data(stream)
    reader.feed_eof()
    await Link(SimpleNamespace(reader=reader), replies.append).reading
    return replies
