"""Adapters for the union catalogues that name Manifestations."""
