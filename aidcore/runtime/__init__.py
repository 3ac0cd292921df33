"""Running long work: in parallel, on a cluster, and with its progress shown."""
