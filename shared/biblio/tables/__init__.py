"""Spreadsheets: their rows, their columns, and what a cell means."""
