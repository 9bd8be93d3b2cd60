import pytest

from app.recording import copying, database


@pytest.fixture
def unsynced(monkeypatch):
    """For tests that write many files and cut no power: waiting for the disk is most of their time."""
    connect = database.connect

    def connect_unsynced(*arguments):
        connection = connect(*arguments)
        connection.execute("PRAGMA synchronous = OFF")
        return connection

    monkeypatch.setattr(database, "connect", connect_unsynced)
    monkeypatch.setattr(copying, "settle", lambda _: None)
