"""The system under test, with a simulated world at the far end of every link."""
