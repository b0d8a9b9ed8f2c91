- id: sidecar
  name: sidecar
  description: Compares the workflows with HEAD, and fails if one has an error or does not meet a requirement.
  entry: scripts/pre-commit-hook
  language: script
  files: \.(mini|profile|jsonc?|asl|ya?ml|template|cfn|tf|tofu|tftpl|tpl)$
  # pre-commit passes no deleted files, and a deleted profile changes the results.
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
