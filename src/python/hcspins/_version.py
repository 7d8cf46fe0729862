"""The package's version. Its first two numbers are those of the programs that it works with."""

VERSION = "1.1.0"
