"""The chapter on lead times: the published test that it reproduces."""
