#!/bin/bash
# Installs the Debian packages that the pod tests need, and any given as arguments, or says what is missing.
set -euo pipefail

packages=(dnsmasq-base fio gcc hpcc hwloc-nox iproute2 lammps lammps-examples libmpich-dev libopenmpi-dev mpich
  nftables openmpi-bin openssh-client openssh-server procps python3-venv sysstat util-linux "$@")

fail() {
  echo "test/pods/setup.sh: $1" >&2
  exit 1
}

command -v dpkg-query >/dev/null || fail "these tests need Debian or a derivative, with: ${packages[*]}"
((EUID == 0)) || fail "these tests make namespaces and switch users, which needs root; run them with sudo or in a virtual machine"

# A package counts as present when another one provides it, as hwloc does for hwloc-nox.
present=$(dpkg-query --show --showformat '${db:Status-Status} ${Package} ${Provides}\n' | sed -n 's/^installed//p' | tr -s ', ' '\n')
missing=()
for package in "${packages[@]}"; do
  grep -qxF "$package" <<<"$present" || missing+=("$package")
done

if ((${#missing[@]})); then
  echo "installing ${missing[*]}" >&2
  # Debian starts a server when it is installed, unless this file forbids it. The tests start their own.
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap 'rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' >"$policy"
    chmod +x "$policy"
  fi
  export DEBIAN_FRONTEND=noninteractive
  { apt-get update -qq && apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"; } >&2 ||
    fail "could not install ${missing[*]}; install them and run this again"
fi

unshare --net --mount --pid --uts --ipc --fork ip -batch - <<<$'link add bridge0 type bridge\nlink add veth0 type veth peer name veth1' ||
  fail "cannot make namespaces with a bridge and veth links; in a container, run it privileged"
grep -qw overlay /proc/filesystems || modprobe --dry-run overlay || fail "the kernel has no overlay file system"
