"""Spoken prompts and alarm tones."""
