"""Fails if a crate in the binary is under a licence that NOTICES.md does not account for."""

import re
import subprocess
import sys

PERMISSIVE: frozenset[str] = frozenset(
    "MIT MIT-0 Apache-2.0 BSD-2-Clause BSD-3-Clause 0BSD ISC Zlib BSL-1.0 CC0-1.0 Unlicense "
    "Unicode-3.0 Unicode-DFS-2016".split()
)
# By the start of the crate's name. Each of these is named in NOTICES.md.
NAMED: dict[str, set[str]] = {
    "messpress": {"OFL-1.1", "Bitstream-Vera", "LPPL-1.3c"},
    "graphviz-pure": {"EPL-2.0"},
    "cssparser": {"MPL-2.0"},
    "dtoa-short": {"MPL-2.0"},
    "webpki-roots": {"CDLA-Permissive-2.0"},
}


def is_met(expression: str, allowed: frozenset[str]) -> bool:
    """Whether the `allowed` licences satisfy an SPDX expression. Brackets are settled from the inside out."""
    while inner := re.search(r"\(([^()]*)\)", expression):
        verdict = "MIT" if is_met(inner[1], allowed) else "refused"
        expression = expression[: inner.start()] + verdict + expression[inner.end() :]
    choices = re.split(r" OR |/", expression)
    return any(all(part.strip() in allowed for part in choice.split(" AND ")) for choice in choices)


def main() -> None:
    command = ["cargo", "tree", "--locked", "--edges=normal", "--prefix=none", "--format={p}|{l}|"]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    crates = sorted({(line.split()[0], line.split("|")[1]) for line in lines})
    refused: list[str] = []
    for name, expression in crates:
        own = [licences for start, licences in NAMED.items() if name.startswith(start)]
        if not is_met(expression, PERMISSIVE.union(*own)):
            refused.append(f"{name}: {expression or 'no licence stated'}")
    if refused:
        sys.exit("These licences are not accounted for:\n" + "\n".join(refused))
    print(f"The licences of {len(crates)} crates are accounted for.")


if __name__ == "__main__":
    main()
