/** What the catalogue page says of a metric beyond its options, as Markdown. */
export const NOTES: Record<string, string | undefined> = {
  'app-cabanapic': 'The program makes no MPI calls, so it runs on one pod with a thread for each CPU. It prints no timing: compare runs by `wall_time`.',
  'app-hpl': 'N is `ratio` times the largest order that the memory of all pods holds, rounded down to whole blocks. `xhpl` exits with 0 even '
    + 'when its residual check fails; the results then call the run failed. The stand-in hands `HPL.dat` to the real HPL inside Debian\'s `hpcc`.',
  'app-kripke': 'The published image is built without MPI, so it runs on one pod. To use every pod, give an `image` with a parallel build, and its `mpi`.',
  'app-ldms': 'Sampling starts once every set has data. `ldmsd` has no authentication, and the set\'s NetworkPolicy keeps other pods out.',
  'app-nekbone': 'The published image is built for at most 10 ranks, and needs root.',
  'app-pennant': 'The default input only shows that it runs. Measure with a larger one, such as `sedovbig/sedovbig.pnt`.',
  'io-ior': 'One run spans all pods. By default each rank has a file of its own and bypasses the page cache, so the pods need no shared volume.',
  'network-chatterbug': 'The published image needs root. Its `subcom2d-coll` rejects all arguments, by a fault in Chatterbug\'s source.',
  'network-netmark': 'The tool is not public, so you may need an `image` of your own. `RTT.csv` and `BW.csv` are printed into the log.',
  'network-osu-benchmark': 'Point-to-point and one-sided benchmarks run between the first two pods. The others, `osu_multi_lat` and `osu_mbw_mr` among them, '
    + 'run on all ranks. One that fails or passes its time limit fails the set, after the rest have run.',
  'sys-hwloc': 'Each pod prints its topology as XML. Save that from the log, and `lstopo --input FILE` draws it.',
};
