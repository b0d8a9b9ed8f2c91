name: sidecar diff
description: Shows what a change does to the reliability, cost and time of workflows, and checks their requirements.

inputs:
  paths:
    description: The workflows, or folders to search for them, one on each line.
    default: .
  base:
    description: The revision to compare with. Without it, the event decides.
  require:
    description: Requirements, one on each line, such as "cost <= 1.05 * base.cost".
  profiles:
    description: Further profiles, one on each line.
  runs-per-month:
    description: Also shows dollars and failed runs a month, at this many runs.
  strict:
    description: Whether an assumed value or a warning fails the step.
    default: "false"
  sarif-file:
    description: A file to write SARIF to.
  junit-file:
    description: A file to write JUnit XML to.
  comment:
    description: Whether to keep a comment on the pull request.
    default: "true"
  comment-key:
    description: Tells this step's comment from others. Give each job of a matrix its own.
    default: ${{ github.workflow }}/${{ github.job }}
  token:
    description: The token for the comment, and for fetching the base.
    default: ${{ github.token }}
  working-directory:
    description: Where the repository is checked out.
    default: .
  program:
    description: A sidecar to run, instead of building one.

outputs:
  status:
    description: 0 if all is well, 1 if a requirement is not met, 2 for bad input.
    value: ${{ steps.diff.outputs.status }}
  base:
    description: The revision that was compared with.
    value: ${{ steps.diff.outputs.base }}
  markdown-file:
    description: The file that holds the summary.
    value: ${{ steps.diff.outputs.markdown-file }}

runs:
  using: composite
  steps:
    - id: diff
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: '"$GITHUB_ACTION_PATH/scripts/github-action"'
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_REQUIRE: ${{ inputs.require }}
        INPUT_PROFILES: ${{ inputs.profiles }}
        INPUT_RUNS_PER_MONTH: ${{ inputs.runs-per-month }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_JUNIT_FILE: ${{ inputs.junit-file }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_COMMENT_KEY: ${{ inputs.comment-key }}
        INPUT_PROGRAM: ${{ inputs.program }}
        GH_TOKEN: ${{ inputs.token }}
        GH_ENTERPRISE_TOKEN: ${{ inputs.token }}
        PULL_NUMBER: ${{ github.event.pull_request.number }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PUSH_BEFORE: ${{ github.event.before }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
