"""The chapter on lead times: a published test, and the lines on which the rule is measured."""
