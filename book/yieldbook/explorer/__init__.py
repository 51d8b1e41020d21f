"""The explorer: policies solved in advance, and the sliders that choose among them."""
