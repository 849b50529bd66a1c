export { CustomMetric, type CustomMetricProps } from './app/custom';
export { Lammps, type LammpsProps } from './app/lammps';
export { Fio, FioPattern, type FioProps } from './io/fio';
export { IoSysstat, type IoSysstatProps } from './io/sysstat';
export { PerfSysstat, type PerfSysstatProps } from './perf/sysstat';
