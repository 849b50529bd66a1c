import * as fs from 'node:fs';
import { inTurns, reported, ROOT, Row, scratchFile, timed } from './measure';
import { fixture, ourLog } from '../results/logs';
import { CLI } from '../support/cli';

/** The library loads an export at its first use, so that use is timed too. */
function loading(use?: string) {
  const code = `require('cdk8s'); require('cdk8s-plus-27'); ${use ? `const library = require(${JSON.stringify(ROOT)}); ${use};` : ''}`;
  return () => reported(['-e', `const began = performance.now(); ${code} console.log(JSON.stringify({ milliseconds: performance.now() - began }))`]);
}

export async function* startUp(): AsyncIterable<Row> {
  const uses = ['library', 'library.MetricSet, library.Lammps', 'Object.values(library)', undefined];
  const [none, some, all, peers] = await inTurns(61, ...uses.map(loading));
  yield { what: 'Loading the library', unit: 'ms', ours: none.milliseconds, baseline: peers.milliseconds, target: 1.15 };
  yield { what: 'The same, using `MetricSet` and `Lammps`', unit: 'ms', ours: some.milliseconds, baseline: peers.milliseconds, target: 1.15 };
  yield { what: 'The same, using every export', unit: 'ms', ours: all.milliseconds, baseline: peers.milliseconds };

  const log = scratchFile('small.log');
  fs.writeFileSync(log, ourLog('app-lammps', [fixture('lammps-two-runs')]));
  const [help, parse, bare] = await inTurns(61, () => timed([CLI, '--help'], /parse/), () => timed([CLI, 'parse', log], /loop_time/), () => timed(['-e', '0']));
  yield { what: '`--help`', unit: 'ms', ours: help.milliseconds, baseline: bare.milliseconds, target: 2.5 };
  yield { what: '`parse` of a small log', unit: 'ms', ours: parse.milliseconds, baseline: bare.milliseconds, target: 2.5 };
}
