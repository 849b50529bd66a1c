import { CUSTOM, CustomMetric } from './app/custom';
import { LAMMPS, Lammps } from './app/lammps';
import { FIO, Fio } from './io/fio';
import { IO_SYSSTAT, IoSysstat } from './io/sysstat';
import { PERF_SYSSTAT, PerfSysstat } from './perf/sysstat';
import { MetricEntry } from '../metric-set/entry';
import { Metric } from '../metric-set/metric';
import { MetricSet } from '../metric-set/metric-set';

export interface CataloguedMetric {
  readonly entry: MetricEntry;
  /** The name of its class, which a bundler does not keep. */
  readonly className: string;
  readonly metricClass: new (scope: MetricSet, id: string, props: any) => Metric;
  /** What the pod tests run in its place: the real tool, or a stand-in that proves only our script. */
  readonly tested: 'real' | 'stand-in';
}

function line(entry: MetricEntry, named: Record<string, CataloguedMetric['metricClass']>, tested: CataloguedMetric['tested']): CataloguedMetric {
  const [[className, metricClass]] = Object.entries(named);
  return { entry, className, metricClass, tested };
}

/** Every built-in metric. */
export const METRICS: CataloguedMetric[] = [
  line(CUSTOM, { CustomMetric }, 'real'),
  line(LAMMPS, { Lammps }, 'real'),
  line(FIO, { Fio }, 'real'),
  line(IO_SYSSTAT, { IoSysstat }, 'real'),
  line(PERF_SYSSTAT, { PerfSysstat }, 'real'),
];
