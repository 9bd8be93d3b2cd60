"""Keeps the import paths and names of earlier releases working. Nothing in the product uses them."""
