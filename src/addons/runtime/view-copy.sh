#!/bin/sh
# Runs in an init container: view-copy.sh VOLUME [NAME]. Adds this image's Spack trees to the volume, whose folders the
# metric's container mounts back at the same paths, since Spack's programs cannot be moved. What is there already stays.
# With a NAME, VOLUME/NAME becomes this image's view.
set -eu
volume=$1 name=${2:-}

keep=-n # which newer coreutils take for a failure when it skips a file.
if cp --update=none --version >/dev/null 2>&1; then keep=--update=none; fi

if [ -n "$name" ] && [ ! -d /opt/view ]; then
  echo "cdk8s-metrics: the image for $name has no Spack view at /opt/view; give the addon an image that has one"
  exit 1
fi
for tree in software views; do
  mkdir -p "$volume/$tree"
  [ ! -d "/opt/$tree" ] || cp -a "$keep" "/opt/$tree/." "$volume/$tree/"
done
[ -n "$name" ] || exit 0

view=$(readlink -f /opt/view)
case $view in
  /opt/views/._view/*) ln -s "$view" "$volume/$name" ;; # named by a hash, so no other image's is in its place.
  *) cp -a "$view" "$volume/$name" ;;
esac
[ -L "$volume/view" ] || ln -s "$name" "$volume/view"
