#!/usr/bin/env python3
"""Writes the table with which hcspins tells that two names differ only in how their accents are encoded.

    scripts/make-decompositions.py

The facts are those of the Unicode Character Database, as this Python has it. Unicode never changes a letter's decomposition,
so the table needs renewing only for letters that are new.
"""
import sys
import unicodedata

from checkout import ROOT

TABLE = ROOT / "src/HardcoreSpins.Sweeps/Decompositions.txt"
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)


def main():
    lines = [f"# Made by scripts/make-decompositions.py from Unicode {unicodedata.unidata_version}. All numbers are hexadecimal.",
             "# A line holds a code point, its combining class, and its full canonical decomposition if it has one."]
    for code in range(sys.maxunicode + 1):
        parts = [ord(part) for part in unicodedata.normalize("NFD", chr(code))]
        parts = [] if parts == [code] or code in HANGUL_SYLLABLES else parts
        combining_class = unicodedata.combining(chr(code))
        if parts or combining_class:
            lines.append(" ".join(f"{number:X}" for number in [code, combining_class, *parts]))
    TABLE.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
