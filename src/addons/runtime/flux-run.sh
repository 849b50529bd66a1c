#!/bin/bash
# Takes the place of mpirun: flux-run.sh [OPTION]... PROGRAM...

# A job outlives "flux run". One that is stopped at its time limit must not hold the cores that the next step needs.
trap 'flux cancel --all >/dev/null 2>&1; exit 143' TERM

# The ranks get these two as they are here, not as Flux sets them for itself.
export CM_PATH=$PATH CM_PYTHONPATH=$PYTHONPATH
environment=('--env=PATH=$CM_PATH' --env=-PYTHONPATH ${PYTHONPATH:+'--env=PYTHONPATH=$CM_PYTHONPATH'})

# Flux would pin the first rank of every pod to core 0, and hide the GPUs that Kubernetes gave the pod.
flux run "-N$((CM_RANKS < CM_PODS ? CM_RANKS : CM_PODS))" "-n$CM_RANKS" -o cpu-affinity=off -o gpu-affinity=off "${environment[@]}" "$@" &
wait $!
