"""Formulas that know no gear pair."""
