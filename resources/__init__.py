"""Racks, example designs and icons that ship with gearmesh."""
