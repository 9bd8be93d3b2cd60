"""The code table (码位表): as a spreadsheet, and its proving (对点) against the interlocking."""
