#!/usr/bin/env python3
"""Reproduces the paper's results, and prints its values beside ours. Run it again to resume after an interruption.

Usage: scripts/reproduce.py [DIRECTORY]    (default: runs/paper)
"""
import csv
import json
import math
import subprocess
import sys
import time
from pathlib import Path

from checkout import ROOT, program


def rows(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def estimate(row, column, error_column=None):
    return float(row[column]), float(row[error_column or column + "_err"])


def fits(run):
    return {row["name"]: estimate(row, "value", "err") for row in rows(run / "fits.csv") if row["value"]}


def shown(value, error):
    """As in 0.56192(14)."""
    decimals = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:.{decimals}f}({round(error * 10**decimals)})"


def compared(quantity, paper, ours):
    """The paper's value is its text, its number and its error. Where it gives no error, half its last digit stands in."""
    text, value, error = paper
    return quantity, text, shown(*ours), f"{abs(ours[0] - value) / math.hypot(error, ours[1]):.1f}"


def exponents(run):
    models, fitted = rows(run / "exponents.csv"), fits(run)
    xy = {float(row["delta_over_pi"]): row for row in models if row["spins"] == "xy"}
    yield compared("η at Δ = 0.5π", ("0.198", 0.198, 0.0005), estimate(xy[0.5], "eta"))
    yield compared("η(Δ): prefactor", ("0.79", 0.79, 0.005), fitted["eta_prefactor"])
    yield compared("η(Δ): power", ("1.999", 1.999, 0.0005), fitted["eta_power"])
    yield compared("Δc/π from η = AΔ²", ("0.56192(14)", 0.56192, 0.00014), fitted["delta_c_over_pi"])
    yield "Δ/π where ξ/L = 0.7506912", "0.56 to 0.57", shown(*fitted["delta_c_xi_over_pi"]), ""
    yield "Δ/π where U = 0.660603", "near 0.56", shown(*fitted["delta_c_binder_over_pi"]), ""
    yield compared("ηN²(p′): prefactor", ("0.784", 0.784, 0.0005), fitted["family_prefactor"])
    yield compared("ηN²(p′): power", ("2.0020(5)", 2.002, 0.0005), fitted["family_power"])

    # The paper extends its family law to N = 2p′ − 2, and takes the first odd p′ at which that gives η < 1/4.
    prefactor, power = fitted["family_prefactor"][0], fitted["family_power"][0]
    p = next(p for p in range(3, 64, 2) if prefactor * p**power / (2 * p - 2) ** 2 < 0.25)
    [model] = [row for row in models if (row["N"], row["p_prime"]) == (str(2 * p - 2), str(p))]
    yield "First critical model with vortices", "(16, 9)", f"({2 * p - 2}, {p}); its η is {shown(*estimate(model, 'eta'))}", ""

    for delta, paper in (0.5, "within 1"), (0.05, "apart"):
        (eta, eta_error), (prime, prime_error) = estimate(xy[delta], "eta"), estimate(xy[delta], "eta_prime")
        difference = 100 * (eta - prime) / eta, 100 * math.hypot(prime_error, eta_error * prime / eta) / eta
        yield f"(η − η′)/η in % at {delta}π", paper, shown(*difference), ""


def clusters(run):
    [model] = rows(run / "exponents.csv")
    yield compared("d_F at 0.5π", ("1.902(3)", 1.902, 0.003), estimate(model, "fractal_dimension"))
    yield compared("τ at 0.5π", ("2.089", 2.089, 0.0005), estimate(model, "cluster_exponent"))
    yield compared("Bond exponent a at 0.5π", ("0.7870(7)", 0.787, 0.0007), estimate(model, "bond_exponent"))
    yield "⟨b⟩ at 0.5π, L = 200", "1/2", shown(*estimate(rows(run / "results.csv")[-1], "bond_occupation")), ""


def strips(hcspins, run):
    exact, relative, pulls = {}, [], []
    for row in rows(run / "correlation.csv"):
        torus = row["N"], row["p_prime"], row["L"]
        if torus not in exact:
            exact[torus] = transfer(hcspins, "--N {} --p-prime {} --widths 4 --length {}".format(*torus))["widths"][0]["G"]
        expected, (value, error) = exact[torus][int(row["r"])], estimate(row, "G")
        if expected > 0.005 and error > 1e-9:
            relative.append(abs(value / expected - 1))
            pulls.append(abs(value - expected) / error)
    yield "G(r) at width 4: largest deviation", "0.254%", f"{max(relative):.2%}; at most {max(pulls):.1f} errors", ""


def transfer(hcspins, arguments, *more):
    command = [hcspins, "transfer", *arguments.split(), *more, "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def cylinders(hcspins, directory):
    figure = ["--figure", directory / "transfer.svg"]
    narrow = transfer(hcspins, "--N 3 --p-prime 2 --widths 4..9 --family 3,5,7", *figure)["family"]["fits"]
    papers = [("eta_linear", "linear", ("3.152(13)", 3.152, 0.013)), ("eta_inverse_square", "1/W²", ("2.994(300)", 2.994, 0.3))]
    for name, label, paper in papers:
        yield compared(f"ηN² at p′ = 2: {label} fit", paper, (narrow[name]["value"], narrow[name]["err"]))
    wide = transfer(hcspins, "--N 3 --p-prime 2 --widths 4..20")["fits"]["eta"]
    yield "ηN² at p′ = 2: extrapolated from W = 20", "3 (exact)", shown(9 * wide["value"], 9 * wide["err"]), ""


def main():
    if len(sys.argv) > 2 or sys.argv[1:] and sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    directory = Path(sys.argv[1] if sys.argv[1:] else "runs/paper")
    hcspins, started = program(), time.monotonic()
    for name in "exponents", "clusters", "strips":
        sweep = ROOT / "hocon" / "paper" / f"{name}.conf"
        subprocess.run([hcspins, "run", sweep, "--out", directory / name], check=True, stdout=subprocess.DEVNULL)

    table = [
        ("Quantity", "Paper", "Ours", "Difference in errors"),
        *exponents(directory / "exponents"),
        *clusters(directory / "clusters"),
        *strips(hcspins, directory / "strips"),
        *cylinders(hcspins, directory),
    ]
    widths = [max(map(len, column)) for column in zip(*table)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
    minutes = (time.monotonic() - started) / 60
    print(f"Took {minutes:.1f} minutes. The tables, figures and reports are in {directory}", file=sys.stderr)


try:
    main()
except subprocess.CalledProcessError as failure:
    sys.exit(failure.returncode)
except KeyboardInterrupt:
    print("Stopped. Run the same command again to resume.", file=sys.stderr)
    sys.exit(3)
