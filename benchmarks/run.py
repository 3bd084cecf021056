"""Print combgen's speed and memory, as ratios from one run. See docs/performance.md."""

from __future__ import annotations

import argparse
import importlib

from peer import Peer, release_build
from timing import HEADING

SECTIONS = (
    "engine",
    "latency",
    "calls",
    "cursor",
    "whole",
    "families",
    "items",
    "small",
    "proportion",
    "pruning",
    "constrained",
    "teams",
    "products",
    "draws",
    "extensions",
    "integer_partitions",
    "necklaces",
    "compiled",
    "copies",
    "examples",
    "scores",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer", type=release_build, help="the authors' C++ program, built with -DNDEBUG -DNVISIT"
    )
    parser.add_argument(
        "--listing-peer", type=release_build, help="the same without -DNVISIT, so that it prints"
    )
    parser.add_argument("--only", nargs="*", choices=SECTIONS, default=SECTIONS)
    parser.add_argument("--plot", metavar="FILE", help="also draw the time of a step against n")
    args = parser.parse_args()
    peer = Peer(args.peer, args.listing_peer)
    for name in args.only:
        section = importlib.import_module(name)
        print(f"\n{section.__doc__}\n\n{HEADING}")
        section.run(peer)
    if args.plot:
        importlib.import_module("scaling").draw(peer, args.plot)


if __name__ == "__main__":
    main()
