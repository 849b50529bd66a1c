# shellcheck shell=bash disable=SC2154
# Follows shared.sh, after a push.

for _ in {1..10}; do
  start_from_tip
  synth
  git add --all --force -- ":(literal)$OUTPUT_FOLDER"
  ! git diff --cached --quiet || finish 'the manifests are current'
  git commit --quiet --message "Synthesize $APP_NAME"
  ! push "$BASE_BRANCH" "$base" || finish 'committed the manifests'
done
fail "$BASE_BRANCH kept changing; run this job again"
