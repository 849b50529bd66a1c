#!/bin/bash
# Builds the control plane's programs, at the versions in go.mod, into a new folder. Usage: build.sh FOLDER
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v go >/dev/null; then
  echo "test/cluster: building the control plane needs $(grep '^go ' go.mod) or later; install it, or set CDK8S_METRICS_TEST_KUBECONFIG" >&2
  exit 1
fi
echo "building the control plane into $1; this takes about ten minutes, once" >&2
mkdir -p "${1%/*}"
partial=$(mktemp -d "$1.XXXXXX")
trap 'rm -rf "$partial"' EXIT

version=$(go list -m -f '{{.Version}}' k8s.io/kubernetes)
IFS=. read -r major minor _ <<<"${version#v}"
stamp=k8s.io/component-base/version
# Without inlining and debugging data the build is much shorter.
CGO_ENABLED=0 GOGC=400 go build -buildvcs=false -gcflags='all=-l -dwarf=false' \
  -ldflags="-s -w -X $stamp.gitVersion=$version -X $stamp.gitMajor=$major -X $stamp.gitMinor=$minor" -o "$partial/" tool
cp -r --no-preserve=mode "$(go list -m -f '{{.Dir}}' sigs.k8s.io/jobset)/config/components" "$partial/jobset-manifests"
mv -T "$partial" "$1" || [[ -d $1 ]] # another build may have finished first.
