#!/bin/bash
# Runs the cluster tests; arguments go to jest. With --cached it only tells, by its exit status, whether the control
# plane's programs are built.
set -euo pipefail
cd "$(dirname "$0")/../.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/cdk8s-metrics
programs=$cache/plane-$(cat test/cluster/tools/{go.mod,go.sum,build.sh} | sha256sum | cut -c1-12)
jest=(node_modules/.bin/jest --ci -c test/cluster/jest.config.json)

if [[ ${1:-} == --cached ]]; then
  [[ -d $programs ]]
  exit
fi
export PATH=$programs:$PATH

if [[ -n ${CDK8S_METRICS_TEST_KUBECONFIG:-} ]]; then
  command -v kubectl >/dev/null || { echo "test/cluster: kubectl is not on PATH; install it" >&2; exit 1; }
  exec "${jest[@]}" "$@"
fi

bash test/pods/setup.sh etcd-server openssl prometheus
[[ -d $programs ]] || bash test/cluster/tools/build.sh "$programs"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# jest and all that it starts share a private network, and a PID namespace that ends with jest or with this script.
TMPDIR=$scratch CDK8S_METRICS_TEST_PLANE=$scratch/plane CDK8S_METRICS_TEST_PROGRAMS=$programs \
  setpriv --pdeathsig KILL unshare --net --pid --mount-proc --kill-child \
  bash -c '"$@"; exit' - "${jest[@]}" --cacheDirectory "$cache/jest" "$@"
