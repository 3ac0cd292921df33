"""The claims of the paper by topic. Each topic's `SECTION` lists the functions that test them."""
