# shellcheck shell=bash disable=SC2154,SC2153
# Follows shared.sh, when a promotion task has dispatched the workflow.

# No input is printed or used before it has passed its check.
mode=
for promotion in $PROMOTIONS; do
  [[ $promotion != "$STAGE"=* ]] || mode=${promotion#*=}
done
[[ $mode ]] || fail "the input \"stage\" names no stage that takes promotions; this workflow has: $PROMOTIONS"
[[ $COMMIT =~ ^[0-9a-f]{7,64}$ ]] || fail "the input \"commit\" is not a commit's hash; give the commitID of the tested deployment"
versions=$(jq --compact-output --exit-status --null-input 'env.VERSIONS | fromjson | objects
  | select(all(keys[], .[]; type == "string" and test("\\A[A-Za-z0-9_][A-Za-z0-9_.+:@/-]*\\z")))' 2>/dev/null) ||
  fail 'the input "versions" is not a JSON object of versions; give one such as {"web":"1.4.0"}'
if [[ $SPAN && (! $SPAN =~ ^00-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}$ || $SPAN =~ -(0{32}|0{16})-) ]]; then
  echo '::warning::the input "traceparent" is not a W3C traceparent, so the traces will not be linked'
  SPAN=
fi

file=$VALUES_FOLDER/$STAGE.json
branch=promote/$APP_NAME/$STAGE

# Whether a promotion from this commit makes ours needless: it is ours, or comes after it.
covers() {
  [[ $1 =~ ^[0-9a-f]+$ ]] && git merge-base --is-ancestor "$commit" "$1" 2>/dev/null
}

# values_in REVISION JQ-ARGUMENT...: reads the stage's values as a revision of this repository has them.
values_in() {
  { git show "$1:$file" 2>/dev/null || echo '{}'; } | jq "${@:2}"
}

# pulls METHOD PATH [CURL OPTION...]
pulls() {
  local answer
  answer=$(curl --silent --show-error --fail-with-body --max-time 60 --request "$1" --header @<(echo "Authorization: Bearer $API_TOKEN") \
    --header 'Accept: application/vnd.github+json' "${@:3}" "$GITHUB_API_URL/repos/$GITHUB_REPOSITORY/pulls$2") ||
    fail "GitHub refused the pull request ($(jq '.message' <<<"$answer" 2>/dev/null)); let Actions create pull requests in the repository's settings, and run this job again" >&2
  echo "$answer"
}

# Sets $state and $number of the stage's latest pull request, and the source commit that it $proposed.
find_pull_request() {
  local found
  found=$(pulls GET '' --get --data 'state=all&per_page=1' --data-urlencode "head=${GITHUB_REPOSITORY%/*}:$branch" --data-urlencode "base=$BASE_BRANCH" |
    jq --raw-output '.[0] | [.state, .number, (.body // "" | capture("Source commit: (?<hash>[0-9a-f]+)").hash)] | join(" ")')
  read -r state number proposed <<<"$found"
}

# Opens a pull request for what the stage's branch holds now, or makes the open one say so.
propose() {
  local text
  git fetch --quiet origin "refs/heads/$branch"
  # shellcheck disable=SC2016 # jq expands these.
  text=$(values_in FETCH_HEAD --arg head "$branch" '{
    head: $head, base: env.BASE_BRANCH, title: "Promote \(env.APP_NAME) \(.commit[:7]) to \(env.STAGE)",
    body: ([(.versions | to_entries[] | "- `\(.key)`: `\(.value)`"), "", "Source commit: \(.commit)", "", "A later promotion replaces this branch."] | join("\n"))}')
  find_pull_request
  if [[ $state == open ]]; then
    pulls PATCH "/$number" --data "$(jq '{title, body}' <<<"$text")" >/dev/null
  else
    pulls POST '' --data "$text" >/dev/null
  fi
  finish "the pull request from $branch waits to be merged"
}

for _ in {1..10}; do
  start_from_tip
  if ! commit=$(git rev-parse --quiet --verify "$COMMIT^{commit}") || ! git merge-base --is-ancestor "$commit" "$base"; then
    fail "the commit $COMMIT is not on $BASE_BRANCH, so its age is unknown; promote a commit of that branch"
  fi
  # The file's history counts too, so that a rerun does not bring back what somebody has reverted.
  for revision in "$base" $(git rev-list "$commit..$base" -- ":(literal)$file"); do
    held=$(values_in "$revision" --raw-output .commit 2>/dev/null) || [[ $revision != "$base" ]] || fail "$file is not JSON; correct it"
    ! covers "$held" || finish "$STAGE has had the promotion of $held, which is this commit or a later one"
  done

  if [[ $mode == manual ]]; then
    waiting=$(tip_of "$branch")
    find_pull_request
    [[ $state != closed ]] || ! covers "$proposed" || finish "the pull request for $proposed, which is this commit or a later one, was closed"
    if [[ $waiting ]]; then
      git fetch --quiet origin "refs/heads/$branch"
      held=$(values_in FETCH_HEAD --raw-output .commit)
      ! covers "$held" || propose
    fi
  fi

  # shellcheck disable=SC2016 # jq expands these.
  values=$(values_in "$base" --argjson versions "$versions" --arg commit "$commit" --arg span "$SPAN" \
    '{format: env.VALUES_FORMAT} + . | .versions += $versions | .commit = $commit | if $span == "" then del(.traceparent) else .traceparent = $span end')
  mkdir -p -- "$VALUES_FOLDER"
  echo "$values" >"$file"
  synth
  git add --all --force -- ":(literal)$file" ":(literal)$OUTPUT_FOLDER/$STAGE"
  git commit --quiet --message "Promote $APP_NAME ${commit:0:7} to $STAGE" --message "$versions"
  if [[ $mode == manual ]]; then
    ! push "$branch" "$waiting" || propose
  else
    ! push "$BASE_BRANCH" "$base" || finish "promoted $commit to $STAGE"
  fi
done
fail "other runs kept changing the branch; run this job again"
