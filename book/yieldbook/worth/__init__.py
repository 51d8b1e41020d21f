"""What the optimal policy is worth: simpler rules, their costs, and when they are enough."""
