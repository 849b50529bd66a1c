#!/bin/bash
# Furnishes a node's private network and mount namespaces. Usage: node.sh FOLDER ADDRESS
set -euo pipefail
cd "$1"

ip -batch - <<EOF
link set lo up
link add bridge0 address 02:00:00:00:00:01 type bridge
address add $2/16 dev bridge0
link set bridge0 up
EOF

# Two layers lie between this machine's root and every container: "hidden" takes out what belongs to the machine and
# its users, and "base" puts in what an image and a runtime would bring.
mkdir layers
mount -t tmpfs layers layers
cd layers
mkdir -p hidden/etc/ssh base/{dev/pts,dev/shm,etc,home,root,run,tmp,.machine}
shopt -s nullglob
for path in /dev /home /root /run /tmp /etc/ssh/ssh_host_*; do
  mknod "hidden$path" c 0 0
done
chmod 1777 base/tmp
chmod 700 base/root
cp -a /dev/{null,zero,full,random,urandom,tty,fd,stdin,stdout,stderr} base/dev
ln -s pts/ptmx base/dev/ptmx
touch base/etc/{hosts,hostname,resolv.conf}
for table in passwd group; do
  awk -F: '$3 < 1000 || $3 == 65534' "/etc/$table" >"base/etc/$table"
done
