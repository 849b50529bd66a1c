/** One of the OSU micro-benchmarks. */
export enum OsuBenchmark {
  /** Latency of MPI_Accumulate, between two pods. */
  ACC_LATENCY = 'osu_acc_latency',
  /** Latency of MPI_Compare_and_swap, between two pods. */
  CAS_LATENCY = 'osu_cas_latency',
  /** Latency of MPI_Fetch_and_op, between two pods. */
  FOP_LATENCY = 'osu_fop_latency',
  /** Latency of MPI_Get_accumulate, between two pods. */
  GET_ACC_LATENCY = 'osu_get_acc_latency',
  /** Latency of MPI_Get, between two pods. */
  GET_LATENCY = 'osu_get_latency',
  /** Latency of MPI_Put, between two pods. */
  PUT_LATENCY = 'osu_put_latency',
  /** Bandwidth of MPI_Get, between two pods. */
  GET_BW = 'osu_get_bw',
  /** Bandwidth of MPI_Put, between two pods. */
  PUT_BW = 'osu_put_bw',
  /** Bandwidth of MPI_Put in both directions at once, between two pods. */
  PUT_BIBW = 'osu_put_bibw',
  /** Latency of a message, between two pods. */
  LATENCY = 'osu_latency',
  /** Latency of a message with forked processes, between two pods. */
  LATENCY_MP = 'osu_latency_mp',
  /** Latency of a message with several threads, between two pods. */
  LATENCY_MT = 'osu_latency_mt',
  /** Bandwidth in one direction, between two pods. */
  BW = 'osu_bw',
  /** Bandwidth in both directions at once, between two pods. */
  BIBW = 'osu_bibw',
  /** Latency with all ranks in pairs. An odd one is left out. */
  MULTI_LAT = 'osu_multi_lat',
  /** Bandwidth and message rate with all ranks in pairs. An odd one is left out. */
  MBW_MR = 'osu_mbw_mr',
  /** Latency of MPI_Allgather over all ranks. */
  ALLGATHER = 'osu_allgather',
  /** Latency of MPI_Allgatherv over all ranks. */
  ALLGATHERV = 'osu_allgatherv',
  /** Latency of MPI_Allreduce over all ranks. */
  ALLREDUCE = 'osu_allreduce',
  /** Latency of MPI_Alltoall over all ranks. */
  ALLTOALL = 'osu_alltoall',
  /** Latency of MPI_Alltoallv over all ranks. */
  ALLTOALLV = 'osu_alltoallv',
  /** Latency of MPI_Barrier over all ranks. */
  BARRIER = 'osu_barrier',
  /** Latency of MPI_Bcast over all ranks. */
  BCAST = 'osu_bcast',
  /** Latency of MPI_Gather over all ranks. */
  GATHER = 'osu_gather',
  /** Latency of MPI_Gatherv over all ranks. */
  GATHERV = 'osu_gatherv',
  /** Latency of MPI_Reduce over all ranks. */
  REDUCE = 'osu_reduce',
  /** Latency of MPI_Reduce_scatter over all ranks. */
  REDUCE_SCATTER = 'osu_reduce_scatter',
  /** Latency of MPI_Scatter over all ranks. */
  SCATTER = 'osu_scatter',
  /** Latency of MPI_Scatterv over all ranks. */
  SCATTERV = 'osu_scatterv',
  /** Time and overlap of MPI_Iallgather over all ranks. */
  IALLGATHER = 'osu_iallgather',
  /** Time and overlap of MPI_Iallgatherv over all ranks. */
  IALLGATHERV = 'osu_iallgatherv',
  /** Time and overlap of MPI_Iallreduce over all ranks. */
  IALLREDUCE = 'osu_iallreduce',
  /** Time and overlap of MPI_Ialltoall over all ranks. */
  IALLTOALL = 'osu_ialltoall',
  /** Time and overlap of MPI_Ialltoallv over all ranks. */
  IALLTOALLV = 'osu_ialltoallv',
  /** Time and overlap of MPI_Ialltoallw over all ranks. */
  IALLTOALLW = 'osu_ialltoallw',
  /** Time and overlap of MPI_Ibarrier over all ranks. */
  IBARRIER = 'osu_ibarrier',
  /** Time and overlap of MPI_Ibcast over all ranks. */
  IBCAST = 'osu_ibcast',
  /** Time and overlap of MPI_Igather over all ranks. */
  IGATHER = 'osu_igather',
  /** Time and overlap of MPI_Igatherv over all ranks. */
  IGATHERV = 'osu_igatherv',
  /** Time and overlap of MPI_Ireduce over all ranks. */
  IREDUCE = 'osu_ireduce',
  /** Time and overlap of MPI_Iscatter over all ranks. */
  ISCATTER = 'osu_iscatter',
  /** Time and overlap of MPI_Iscatterv over all ranks. */
  ISCATTERV = 'osu_iscatterv',
  /** Time of MPI_Init on all ranks. */
  INIT = 'osu_init',
  /** Starts all ranks, and counts them. */
  HELLO = 'osu_hello',
}

/** Where a benchmark is, and how it runs. */
export interface OsuTraits {
  readonly folder: string;
  /** Two ranks on two pods, all ranks, or all ranks in pairs. */
  readonly placement: 'pair' | 'all' | 'even';
  /** Whether it runs over a range of message sizes. */
  readonly sized: boolean;
}

export function traitsOf(benchmark: OsuBenchmark): OsuTraits {
  const name = benchmark.replace('osu_', '');
  if (/^(acc|cas|fop|get|put)_/.test(name)) {
    return { folder: 'one-sided', placement: 'pair', sized: !/^(cas|fop)_/.test(name) };
  }
  if (/^(latency|bw|bibw)/.test(name)) {
    return { folder: 'pt2pt', placement: 'pair', sized: true };
  }
  if (name === 'multi_lat' || name === 'mbw_mr') {
    return { folder: 'pt2pt', placement: 'even', sized: true };
  }
  if (name === 'init' || name === 'hello') {
    return { folder: 'startup', placement: 'all', sized: false };
  }
  return { folder: 'collective', placement: 'all', sized: !name.endsWith('barrier') };
}
