# shellcheck shell=bash
# The start of both steps of the workflow, which sets the variables in capitals.

set -euo pipefail
export LC_ALL=C.UTF-8
export GIT_AUTHOR_NAME='github-actions[bot]' GIT_AUTHOR_EMAIL='41898282+github-actions[bot]@users.noreply.github.com'
export GIT_COMMITTER_NAME=$GIT_AUTHOR_NAME GIT_COMMITTER_EMAIL=$GIT_AUTHOR_EMAIL

fail() {
  echo "::error::$1"
  exit 1
}

finish() {
  echo "::notice::$1"
  exit 0
}

# The commit of a branch on GitHub, or nothing.
tip_of() {
  git ls-remote origin "refs/heads/$1" | cut -f1
}

# Checks out the branch as it is now, and sets $base.
start_from_tip() {
  [[ $(git rev-parse --is-shallow-repository) == false ]] || fail 'the checkout has no history; give it "fetch-depth: 0"'
  git fetch --quiet origin "refs/heads/$BASE_BRANCH"
  base=$(git rev-parse FETCH_HEAD)
  git checkout --quiet --force --detach "$base"
}

# Runs the program for the last commit that is neither output nor a promotion.
synth() {
  local promotion source generated=(":(exclude,literal)$OUTPUT_FOLDER")
  for promotion in $PROMOTIONS; do
    generated+=(":(exclude,literal)$VALUES_FOLDER/${promotion%=*}.json")
  done
  source=$(git log -1 --first-parent --format=%H -- . "${generated[@]}")
  rm -f -- "$GENERATED_WORKFLOW"
  (cd -- "$PROGRAM_FOLDER" && CDK8S_METRICS_COMMIT=$source env -u API_TOKEN bash -eo pipefail -c "$SYNTH_COMMAND")
  # An outdated copy could merge what now needs a person.
  grep -qsxF "  PROMOTIONS: $PROMOTIONS" -- "$GENERATED_WORKFLOW" ||
    fail "the pipeline's stages or folders have changed; synthesize, and copy its workflow to .github/workflows again"
}

# push BRANCH EXPECTED: fails softly if the branch is no longer at that commit, because another run was quicker.
push() {
  git push --quiet "--force-with-lease=refs/heads/$1:$2" origin "HEAD:refs/heads/$1" && return
  [[ $(tip_of "$1") != "$2" ]] ||
    fail "GitHub refused the push to $1; let the workflow's token past the branch's protection, or name another in \"workflow.tokenSecretName\""
  return 1
}
