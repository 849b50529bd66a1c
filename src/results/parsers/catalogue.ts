import { AMG } from './amg';
import { BDAS, CHATTERBUG, KRIPKE, LAGHOS, NEKBONE, PENNANT, QUICKSILVER } from './applications';
import { CABANAPIC } from './cabanapic';
import { FIO } from './fio';
import { HPL } from './hpl';
import { HWLOC } from './hwloc';
import { IOR } from './ior';
import { IOSTAT } from './iostat';
import { LAMMPS } from './lammps';
import { LDMS } from './ldms';
import { MPITRACE } from './mpitrace';
import { NETMARK } from './netmark';
import { OSU } from './osu';
import { PIDSTAT } from './pidstat';
import { Parser } from '../log/recorder';

/** The parser of each metric. `app-custom` has no output of its own: its figures are declared in its log. */
export const PARSERS: ReadonlyMap<string, Parser> = new Map([
  ['app-amg', AMG],
  ['app-bdas', BDAS],
  ['app-cabanapic', CABANAPIC],
  ['app-hpl', HPL],
  ['app-kripke', KRIPKE],
  ['app-laghos', LAGHOS],
  ['app-lammps', LAMMPS],
  ['app-ldms', LDMS],
  ['app-nekbone', NEKBONE],
  ['app-pennant', PENNANT],
  ['app-quicksilver', QUICKSILVER],
  ['io-fio', FIO],
  ['io-ior', IOR],
  ['io-sysstat', IOSTAT],
  ['network-chatterbug', CHATTERBUG],
  ['network-netmark', NETMARK],
  ['network-osu-benchmark', OSU],
  ['perf-mpitrace', MPITRACE],
  ['perf-sysstat', PIDSTAT],
  ['sys-hwloc', HWLOC],
]);

/** What a log that names no metric can be read as. */
export const METRIC_IDS: readonly string[] = [...PARSERS.keys(), 'app-custom'].sort();
