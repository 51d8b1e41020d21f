rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions follow their major version; any other needs a commit hash.
        "actions/*": ref-pin
        "*": hash-pin
