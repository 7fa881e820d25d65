"""Prints the figures of docs/performance.md. Name parts to run only those."""

import argparse
from importlib import import_module

PARTS = ("solver", "browser", "memory", "site", "marking")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}; choose from {', '.join(PARTS)}")
    print("| work | mechkit | peer | result | target | met |\n|---|---|---|---|---|---|")
    try:
        for part in parts:
            for *cells, met in import_module(f"benchmarks.{part}").rows():
                verdict = "" if met is None else "yes" if met else "NO"
                print("|", " | ".join([*cells, verdict]), "|", flush=True)
    except ModuleNotFoundError as error:
        raise SystemExit(f'{error.name} is missing. Run: pip install -e ".[benchmark]"') from None


if __name__ == "__main__":
    main()
