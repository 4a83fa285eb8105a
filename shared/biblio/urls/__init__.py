"""The URLs of Manifestations."""
