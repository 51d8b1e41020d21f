"""The planner's commands, each a thin call of a public function, and the `flags` they share."""
