"""From a spreadsheet of past lots to a release plan: `yieldlib.plan` and its command."""
