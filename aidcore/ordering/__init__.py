"""Node orders, and valuing a graph under several of them."""
