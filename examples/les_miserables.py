"""Audit Les Misérables: which ties are unexpected, which seem to be missing, and who is odd."""

import argparse

import networkx as nx

import aid_plot
import aidcore as aid


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="average over few node orders")
    parser.add_argument("--save", metavar="FILE", help="also write the network as GraphML")
    parser.add_argument("--plot", metavar="FILE", help="also draw the findings")
    arguments = parser.parse_args()
    network = nx.les_miserables_graph()
    if arguments.save:
        nx.write_graphml(network, arguments.save)

    found = aid.audit(network, relabelings=4 if arguments.quick else None)
    print(found)
    degree = found.nodes.summary()["degree_correlation"]
    print(f"\nRank correlation of the characters' values with plain degree: {degree:.2f}")
    if arguments.plot:
        aid_plot.save(found, arguments.plot)


if __name__ == "__main__":
    main()
