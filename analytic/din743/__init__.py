"""DIN 743: the safety of a steel shaft against fatigue and yield, by nominal stresses. N, N*mm, mm, MPa; Rz in um.

The formulas follow public transcriptions of parts 1 to 4; the standard was not read in the original.
docs/sources.md says which of them a published example confirms.
"""
