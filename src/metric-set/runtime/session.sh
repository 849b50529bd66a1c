#!/bin/bash
# What sshd runs for every login. An ssh session has neither the image's nor the pod's environment, so restore them.

# shellcheck source=/dev/null
. "$1/env" 2>/dev/null

# Passes a request to the worker's own shell (worker.sh).
ask() {
  echo "$1" >"$CM_DIR/requests"
  read -r reply <"$CM_DIR/replies"
}

case $SSH_ORIGINAL_COMMAND in
  cdk8s-metrics-tether)
    umask 077
    echo "$CM_KEY" >"$CM_DIR/key"
    ask tether
    echo "cdk8s-metrics $reply"
    read -r _ # until the connection ends.
    echo bye >"$CM_DIR/requests"
    ;;
  cdk8s-metrics-close)
    ask close
    cat "$CM_DIR/after.log"
    exit "$reply"
    ;;
  '') exec "$BASH" ;;
  *) CM_MEASURED=1 exec "$BASH" -c "$SSH_ORIGINAL_COMMAND" ;;
esac
