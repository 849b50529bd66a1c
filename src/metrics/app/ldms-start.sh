#!/bin/bash
# ldms-start.sh PORT CONFIG SECONDS: starts ldmsd, and waits until each set has been sampled. Before that it holds zeros.

log=$CM_DIR/ldmsd.log

give_up() {
  echo "cdk8s-metrics: $2"
  tail -n 20 "$log"
  tail -n 3 <<<"$sets"
  exit "$1"
}

# Some versions stay in the foreground, and others leave a daemon behind.
: >"$log"
# shellcheck disable=SC2094 # both append.
{ ldmsd -x "sock:$1" -c "$2" -l "$log" -r "$CM_DIR/ldmsd.pid" &>>"$log" || echo $? >"$CM_DIR/ldmsd.status"; } &

until sets=$(ldms_ls -h localhost -x sock -p "$1" -l 2>&1) && [[ $sets == *': consistent'* && $sets != *': inconsistent'* ]]; do
  [[ ! -s $CM_DIR/ldmsd.status ]] || give_up "$(<"$CM_DIR/ldmsd.status")" "ldmsd ended; check $2"
  ((SECONDS < $3)) || give_up 1 "ldmsd has not sampled every set within $3 s; check that $2 starts its samplers"
  sleep 0.2
done
