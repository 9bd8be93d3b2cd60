"""What a locomotive does with the centre: corrections, reports, records and updates."""
